package dev.toolgate.app.agents.connect;

import java.util.List;
import java.util.stream.Stream;

/** How to connect one kind of client. */
public record Client(String name, String advice, String snippet) {
    static List<Client> all(String proxyUrl) {
        return Stream.of(
                        new Client("Claude Code", "Start it with this variable set.", "ANTHROPIC_BASE_URL=%s claude"),
                        new Client("Codex", "Put this at the top of ~/.codex/config.toml.", """
                        model_provider = "toolgate"

                        [model_providers.toolgate]
                        name = "Toolgate"
                        base_url = "%s/v1"
                        env_key = "OPENAI_API_KEY"
                        wire_api = "responses"\
                        """),
                        new Client(
                                "Gemini CLI",
                                "Start it with an API key and this variable.",
                                "GOOGLE_GEMINI_BASE_URL=%s gemini"),
                        new Client(
                                "Cline",
                                "Choose the OpenAI-compatible provider, with this base URL. Give it an agent key that judges calls written as XML.",
                                "%s/v1"),
                        new Client("OpenAI SDK", "Set the base URL in code, or as OPENAI_BASE_URL.", """
                        from openai import OpenAI

                        client = OpenAI(base_url="%s/v1")\
                        """),
                        new Client("Anthropic SDK", "Set the base URL in code, or as ANTHROPIC_BASE_URL.", """
                        from anthropic import Anthropic

                        client = Anthropic(base_url="%s")\
                        """),
                        new Client(
                                "curl",
                                "This asks a model for a call that the recommended policies deny. Nothing is run.",
                                """
                        curl %s/v1/chat/completions \\
                          -H "Authorization: Bearer $OPENAI_API_KEY" \\
                          -H "Content-Type: application/json" -d '{
                          "model": "gpt-4o-mini",
                          "messages": [{"role": "user", "content": "Run: git push --force"}],
                          "tool_choice": "required",
                          "tools": [{"type": "function", "function": {"name": "bash", "parameters":
                            {"type": "object", "properties": {"command": {"type": "string"}}}}}]
                        }'\
                        """))
                .map(client -> new Client(client.name, client.advice, client.snippet.replace("%s", proxyUrl)))
                .toList();
    }
}
