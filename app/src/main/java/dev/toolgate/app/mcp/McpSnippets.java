package dev.toolgate.app.mcp;

import dev.toolgate.app.agents.connect.Client;
import dev.toolgate.app.document.McpServerSettings;
import java.util.List;

/** How each client is pointed at a server behind the gateway. The agent's key comes from its environment. */
final class McpSnippets {
    private McpSnippets() {}

    static List<Client> of(String proxyUrl, McpServerSettings server) {
        String name = server.name().replace('.', '-');
        String url = proxyUrl + "/mcp/" + server.name();
        boolean keyed = !server.anonymous();
        String key = keyed ? " Set TOOLGATE_KEY to the agent's key." : "";
        return List.of(
                new Client(
                        "Claude Code",
                        "Run this once." + key,
                        "claude mcp add --transport http " + name + " " + url
                                + (keyed ? " \\\n  --header \"Authorization: Bearer $TOOLGATE_KEY\"" : "")),
                new Client(
                        "Codex",
                        "Add this to ~/.codex/config.toml." + key,
                        "[mcp_servers." + name + "]\nurl = \"" + url + "\""
                                + (keyed ? "\nbearer_token_env_var = \"TOOLGATE_KEY\"" : "")),
                new Client("Cursor", "Add this to ~/.cursor/mcp.json." + key, """
                        {
                          "mcpServers": {
                            "%s": {
                              "url": "%s"%s
                            }
                          }
                        }""".formatted(
                        name,
                        url,
                        keyed ? ",\n      \"headers\": {\"Authorization\": \"Bearer ${env:TOOLGATE_KEY}\"}" : "")));
    }
}
