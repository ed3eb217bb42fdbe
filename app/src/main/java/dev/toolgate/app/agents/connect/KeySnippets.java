package dev.toolgate.app.agents.connect;

import dev.toolgate.app.launch.listener.ProxyUrl;
import dev.toolgate.app.upstreams.StoredUpstream;
import dev.toolgate.app.upstreams.UpstreamService;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/**
 * How to connect with an agent's key. It takes the provider key's place where Toolgate holds a key for that API, and
 * otherwise travels in a header beside it.
 */
@Component
public class KeySnippets {
    private final ProxyUrl proxyUrl;
    private final UpstreamService upstreams;

    KeySnippets(ProxyUrl proxyUrl, UpstreamService upstreams) {
        this.proxyUrl = proxyUrl;
        this.upstreams = upstreams;
    }

    public List<Client> forKey(String key) {
        boolean anthropic = holdsKey("anthropic");
        boolean openai = holdsKey("openai");
        String codex = """
      model_provider = "toolgate"

      [model_providers.toolgate]
      name = "Toolgate"
      base_url = "{url}/v1"
      wire_api = "responses"
      """;
        return Stream.of(
                        client(
                                "Claude Code",
                                anthropic,
                                "ANTHROPIC_BASE_URL={url} \\\n%s \\\nclaude",
                                "ANTHROPIC_AUTH_TOKEN={key}",
                                "ANTHROPIC_CUSTOM_HEADERS='X-Toolgate-Key: {key}'"),
                        client(
                                "Codex",
                                openai,
                                "# At the top of ~/.codex/config.toml\n" + codex + "%s",
                                "http_headers = { \"Authorization\" = \"Bearer {key}\" }",
                                "env_key = \"OPENAI_API_KEY\"\nhttp_headers = { \"X-Toolgate-Key\" = \"{key}\" }"),
                        sdk("OpenAI", openai, "{url}/v1"),
                        sdk("Anthropic", anthropic, "{url}"),
                        client(
                                "curl",
                                openai,
                                "curl {url}/v1/models \\\n  %s",
                                "-H 'Authorization: Bearer {key}'",
                                "-H \"Authorization: Bearer $OPENAI_API_KEY\" \\\n  -H 'X-Toolgate-Key: {key}'"))
                .map(client -> new Client(
                        client.name(),
                        client.advice(),
                        client.snippet()
                                .replace("{url}", proxyUrl.source().get())
                                .replace("{key}", key)))
                .toList();
    }

    private boolean holdsKey(String api) {
        return upstreams.list().stream()
                .anyMatch(upstream -> upstream.settings().api().name().equalsIgnoreCase(api)
                        && (upstream.key() == StoredUpstream.Key.STORED
                                || upstream.key() == StoredUpstream.Key.ENVIRONMENT));
    }

    private static Client sdk(String provider, boolean held, String url) {
        return client(
                provider + " SDK",
                held,
                "from " + provider.toLowerCase(Locale.ROOT) + " import " + provider + "\n\nclient = " + provider
                        + "(\n    base_url=\"" + url + "\",\n    %s,\n)",
                "api_key=\"{key}\"",
                "default_headers={\"X-Toolgate-Key\": \"{key}\"}");
    }

    private static Client client(String name, boolean held, String snippet, String inPlace, String beside) {
        return new Client(
                name,
                held
                        ? "Toolgate swaps this key for the upstream's own."
                        : "No upstream of this API has a key, so the agent also sends its own provider key.",
                snippet.replace("%s", held ? inPlace : beside));
    }
}
