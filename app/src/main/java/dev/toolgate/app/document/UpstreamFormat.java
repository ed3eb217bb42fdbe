package dev.toolgate.app.document;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.Auth;
import dev.toolgate.transport.Queries;
import java.net.URI;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One upstream. No fault repeats a value that could be a key. */
public final class UpstreamFormat {
    private static final Set<String> OWN_SECRETS = Set.of(
            "TOOLGATE_SECRET_KEY",
            "TOOLGATE_ADMIN_KEY",
            "TOOLGATE_ADMIN_PASSWORD",
            "TOOLGATE_DATABASE_URL",
            "TOOLGATE_OIDC_CLIENT_SECRET");

    private UpstreamFormat() {}

    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static UpstreamSettings parse(byte[] bytes) {
        return Documents.parse(bytes, UpstreamFormat::read);
    }

    /** The settings as they would be stored. Throws {@link InvalidDocumentException}. */
    public static UpstreamSettings checked(UpstreamSettings upstream) {
        ObjectNode json = write(upstream).put("api_key", upstream.apiKey());
        if (upstream.headers() != null) upstream.headers().forEach(json.putObject("headers")::put);
        return Value.readAll(JsonTree.of(json), new DocumentFindings(), UpstreamFormat::read);
    }

    /** Never writes the key or the headers. */
    public static ObjectNode write(UpstreamSettings upstream) {
        ObjectNode json = Json.object()
                .put("name", upstream.name())
                .put("api", Value.word(upstream.api()))
                .put("base_url", upstream.baseUrl());
        if (upstream.apiKeyEnv() != null) json.put("api_key_env", upstream.apiKeyEnv());
        if (upstream.auth() != null) json.put("auth", Value.word(upstream.auth()));
        if (upstream.region() != null) json.put("region", upstream.region());
        if (upstream.project() != null) json.put("project", upstream.project());
        PatternFormat.put(json, "models", upstream.models());
        new TreeMap<>(upstream.aliases())
                .forEach((alias, model) -> json.withObjectProperty("aliases").put(alias, model));
        return json;
    }

    static UpstreamSettings read(Value upstream) {
        return upstream.fields(fields -> {
            String name = fields.require("name", UpstreamFormat::name, "");
            Api namesake = Stream.of(Api.values())
                    // One that is named after a cloud has always spoken OpenAI's API by default.
                    .filter(api -> !api.isCloud() && api.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElse(Api.OPENAI);
            Api api = fields.get("api", value -> value.choice(Api.class), namesake);
            String baseUrl = fields.require("base_url", value -> baseUrl(value, api), "");
            String key = fields.optional("api_key", UpstreamFormat::key);
            String variable = fields.optional("api_key_env", UpstreamFormat::variable);
            if (key != null && !key.isEmpty() && variable != null)
                fields.fault("takes api_key or api_key_env, not both");
            Auth auth = fields.optional("auth", value -> value.choice(Auth.class));
            if (auth != null && auth.isAmbient() && (variable != null || (key != null && !key.isEmpty())))
                fields.fault("takes no key with auth: " + Value.word(auth) + ", which uses this machine's credentials");
            String region = fields.optional("region", UpstreamFormat::place);
            if (auth == Auth.AWS && region == null) fields.fault("needs a region for auth: aws, such as us-east-1");
            return new UpstreamSettings(
                    name,
                    api,
                    baseUrl,
                    key,
                    variable,
                    auth,
                    fields.optional("headers", AddressFormat::headers),
                    fields.narrowing("models", PatternFormat::read, TextPattern.ANY),
                    fields.get("aliases", UpstreamFormat::aliases, Map.of()),
                    region,
                    fields.optional("project", UpstreamFormat::place));
        });
    }

    private static String name(Value value) {
        String name = value.name();
        if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]*"))
            throw new IllegalArgumentException(
                    "must start with a letter or digit, and hold only those, '.', '_' and '-'");
        return name;
    }

    static String place(Value value) {
        String name = value.name();
        if (!name.matches("\\w[\\w.:-]*"))
            throw new IllegalArgumentException("must be a name such as us-east-1, with no space or slash");
        return name;
    }

    static String baseUrl(Value value, Api api) {
        String text = value.text().strip().replaceFirst("^([^?]*?[^/?])/++(?=\\?|$)", "$1");
        URI url = AddressFormat.url(
                value, text, " and a host, such as https://api.openai.com/v1", "api_key, api_key_env or headers");
        if (Queries.params(requireNonNullElse(url.getRawQuery(), ""))
                .map(Queries::name)
                .anyMatch(name -> name.matches("(?i)(api[-_]?)?key|(access_)?token")))
            throw new IllegalArgumentException(
                    "must not hold a key, since it is shown and exported: use api_key or headers");
        if (api.isCloud() && url.getRawPath().matches(".*/(?:openai|anthropic|models|v1\\w*)(?:/.*)?"))
            value.warn("the client's whole path is added to this address, so give just the host");
        else if (api != Api.OPENAI && url.getRawPath().matches(".*/v1(?:beta)?"))
            value.warn("the API's version is added to this address, so it will be there twice");
        return text;
    }

    static String key(Value value) {
        String key = value.text().strip();
        if (!key.matches("[ -~]*")) throw new IllegalArgumentException("must be one line of ASCII characters");
        return key;
    }

    static String variable(Value value) {
        String name = value.name();
        if (!name.matches("[A-Za-z_]\\w*"))
            throw new IllegalArgumentException("must be the name of an environment variable, such as OPENAI_API_KEY");
        if (OWN_SECRETS.contains(name.toUpperCase(Locale.ROOT)))
            throw new IllegalArgumentException("names one of Toolgate's own secrets, which no provider is sent");
        return name;
    }

    private static Map<String, String> aliases(Value value) {
        Map<String, String> aliases = new TreeMap<>();
        value.entries().forEach((alias, model) -> aliases.put(alias, requireNonNullElse(model.read(Value::name), "")));
        return Collections.unmodifiableMap(aliases);
    }
}
