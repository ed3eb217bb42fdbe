package dev.toolgate.app.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An agent's command line and environment, with all that points it at Toolgate. */
record AgentLaunch(List<String> command, Map<String, String> environment) {
    private static final String KEY = "TOOLGATE_KEY";

    /** Throws {@link StartFailure} where the agent would not go through Toolgate. */
    static AgentLaunch of(List<String> given, String url, Map<String, String> inherited, @Nullable Path trusted) {
        var launch = new AgentLaunch(new ArrayList<>(given), new HashMap<>(inherited));
        // An agent with a shell can read its environment, and the admin key would let it change its own policies.
        launch.environment.keySet().removeIf(name -> name.startsWith("TOOLGATE_") && !name.equals(KEY));
        String agent = given.get(0).replaceFirst(".*[/\\\\]", "").replaceFirst("\\.(exe|cmd|js)$", "");
        switch (agent) {
            case "claude" -> launch.claude(url);
            case "codex" -> launch.codex(url);
            case "gemini" -> launch.gemini(url);
            default ->
                throw new StartFailure(
                        "toolgate run knows claude, codex and gemini. The dashboard's Connect page has the settings for other agents.");
        }
        if (trusted != null)
            launch.environment.putIfAbsent(
                    agent.equals("codex") ? "CODEX_CA_CERTIFICATE" : "NODE_EXTRA_CA_CERTS",
                    trusted.toAbsolutePath().toString());
        return launch;
    }

    private void claude(String url) {
        ObjectNode addresses = Json.object()
                .put("ANTHROPIC_BASE_URL", url)
                .put("ANTHROPIC_BEDROCK_BASE_URL", url)
                .put("ANTHROPIC_VERTEX_BASE_URL", url + "/v1")
                .put("ANTHROPIC_FOUNDRY_BASE_URL", url + "/anthropic");
        addresses.forEachEntry((name, value) -> environment.put(name, value.asText()));
        environment.remove("ANTHROPIC_FOUNDRY_RESOURCE");
        addKey("ANTHROPIC_CUSTOM_HEADERS", "\n");
        // An address in the user's settings would beat the environment, but not this flag.
        if (command.stream().noneMatch(word -> word.matches("--settings(=.*)?")))
            command.addAll(
                    1, List.of("--settings", Json.object().set("env", addresses).toString()));
    }

    private void codex(String url) {
        if (!has("OPENAI_API_KEY") && !has(KEY))
            throw new StartFailure("Set OPENAI_API_KEY, or " + KEY + " if Toolgate holds the provider's key.");
        String key = !has("OPENAI_API_KEY")
                ? "env_key=\"" + KEY + "\""
                : "env_key=\"OPENAI_API_KEY\", env_http_headers={\"X-Toolgate-Key\"=\"" + KEY + "\"}";
        command.addAll(
                1,
                List.of(
                        "-c",
                        "model_provider=\"toolgate\"",
                        "-c",
                        "model_providers.toolgate={name=\"Toolgate\", base_url=\"" + url
                                + "/v1\", wire_api=\"responses\", " + key + "}"));
    }

    private void gemini(String url) {
        Path settings = Path.of(
                environment.getOrDefault("GEMINI_CLI_HOME", environment.getOrDefault("HOME", "")),
                ".gemini",
                "settings.json");
        try {
            if (Files.isRegularFile(settings)
                    && Files.readString(settings)
                            .matches(
                                    "(?s).*\"selected(Auth)?Type\"\\s*:\\s*\"(oauth-personal|cloud-shell|compute-default-credentials)\".*"))
                throw new StartFailure(
                        "Gemini CLI is signed in with Google, and would then not go through Toolgate. Choose an API key with /auth, or use its hook.");
        } catch (IOException e) {
            throw new StartFailure("Cannot read " + settings + ", to see how Gemini CLI signs in.", e);
        }
        environment.put("GOOGLE_GEMINI_BASE_URL", url);
        environment.put("GOOGLE_VERTEX_BASE_URL", url);
        if (has("GEMINI_API_KEY")) addKey("GEMINI_CLI_CUSTOM_HEADERS", ", ");
        else if (has(KEY)) environment.put("GEMINI_API_KEY", environment.getOrDefault(KEY, ""));
    }

    private void addKey(String headers, String between) {
        if (has(KEY))
            environment.merge(headers, "X-Toolgate-Key: " + environment.get(KEY), (own, key) -> own + between + key);
    }

    private boolean has(String variable) {
        return !environment.getOrDefault(variable, "").isBlank();
    }
}
