package dev.toolgate.app.upstreams;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.HeaderLines;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An upstream as it is edited. The key is only ever posted: no page shows it, not even to the one who typed it. */
record UpstreamForm(
        String name,
        Api api,
        String baseUrl,
        String apiKey,
        boolean removeKey,
        String apiKeyEnv,
        String auth,
        String headers,
        boolean removeHeaders,
        PatternForm models,
        List<Alias> aliases,
        String region,
        String project) {
    record Alias(String name, String model) {}

    private static final Map<String, String> FIELD_BY_PATH = Map.of(
            "name",
            "name",
            "base_url",
            "baseUrl",
            "api_key",
            "apiKey",
            "api_key_env",
            "apiKeyEnv",
            "region",
            "region",
            "project",
            "project");

    static UpstreamForm of(UpstreamSettings upstream) {
        return new UpstreamForm(
                upstream.name(),
                upstream.api(),
                upstream.baseUrl(),
                "",
                false,
                requireNonNullElse(upstream.apiKeyEnv(), ""),
                upstream.auth() == null ? "" : upstream.auth().name(),
                "",
                false,
                PatternForm.ofOptional(upstream.models()),
                new TreeMap<>(upstream.aliases())
                        .entrySet().stream()
                                .map(alias -> new Alias(alias.getKey(), alias.getValue()))
                                .toList(),
                requireNonNullElse(upstream.region(), ""),
                requireNonNullElse(upstream.project(), ""));
    }

    static UpstreamForm read(Submitted form) {
        return new UpstreamForm(
                form.text("name").strip(),
                form.choice("api", Api.OPENAI),
                form.text("baseUrl").strip(),
                form.text("apiKey").strip(),
                form.checked("removeKey"),
                form.text("apiKeyEnv").strip(),
                form.text("auth"),
                form.text("headers"),
                form.checked("removeHeaders"),
                PatternForm.read(form.in("models")),
                form.list(
                        "aliases",
                        alias -> new Alias(
                                alias.text("name").strip(), alias.text("model").strip())),
                form.text("region").strip(),
                form.text("project").strip());
    }

    static @Nullable String fieldAt(String path) {
        return path.startsWith("headers") ? "headers" : FIELD_BY_PATH.get(path);
    }

    /** The settings, which mean nothing if any error was added. */
    UpstreamSettings toSettings(FieldErrors errors) {
        if (name.isEmpty()) errors.add("name", "Give the upstream a name.");
        if (baseUrl.isEmpty()) errors.add("baseUrl", "Enter the provider's address.");
        if (!apiKey.isEmpty() && !apiKeyEnv.isEmpty()) errors.add("apiKeyEnv", "Give a key or a variable, not both.");
        if (auth.equals(Auth.AWS.name()) && region.isEmpty()) errors.add("region", "AWS’s signature needs a region.");
        Map<String, String> byAlias = new TreeMap<>();
        for (int i = 0; i < aliases.size(); i++) {
            Alias alias = aliases.get(i);
            FieldErrors its = errors.in("aliases[" + i + "]");
            if (alias.name().isEmpty()) its.add("name", "Enter the name that clients use.");
            if (alias.model().isEmpty()) its.add("model", "Enter the provider's name for it.");
            if (byAlias.put(alias.name(), alias.model()) != null) its.add("name", "Another alias has this name.");
        }
        Map<String, String> typed = null;
        try {
            typed = HeaderLines.read(headers, removeHeaders);
        } catch (InvalidDocumentException e) {
            errors.addAll(e.faults(), UpstreamForm::fieldAt);
        }
        return new UpstreamSettings(
                name,
                api,
                baseUrl,
                apiKey.isEmpty() && !removeKey ? null : apiKey,
                apiKeyEnv.isEmpty() ? null : apiKeyEnv,
                Stream.of(Auth.values())
                        .filter(way -> way.name().equals(auth))
                        .findAny()
                        .orElse(null),
                typed,
                models.toPattern(errors.in("models")),
                byAlias,
                region.isEmpty() ? null : region,
                project.isEmpty() ? null : project);
    }

    public List<Choice> auths() {
        return Stream.concat(
                        Stream.of(new Choice("", "As the API’s maker takes it")),
                        Stream.of(Auth.values())
                                .map(way -> new Choice(
                                        way.name(),
                                        switch (way) {
                                            case AWS -> "No key: this machine’s AWS credentials";
                                            case GOOGLE -> "No key: this machine’s Google credentials";
                                            default -> way.header() + ": " + way.value("key");
                                        })))
                .toList();
    }

    public List<Choice> apis() {
        return Choice.of(List.of(Api.values()), option -> switch (option) {
            case OPENAI -> "OpenAI, or compatible";
            case ANTHROPIC -> "Anthropic";
            case GEMINI -> "Gemini";
            case AZURE -> "Azure";
            case VERTEX -> "Vertex AI";
            case BEDROCK -> "Amazon Bedrock";
        });
    }

    @Override
    public String toString() {
        return "Upstream " + name;
    }
}
