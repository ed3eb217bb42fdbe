package dev.toolgate.app.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
    private final RunningToolgate app = RunningToolgate.get();

    @AfterEach
    void removeTheExamplesUpstream() {
        RunningToolgate.send(app.api("/api/upstreams/litellm-hosted_vllm").DELETE());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            toolgate.yaml              | llm | bash        | {"command": "git push -f"}    | bash        | {"command": "git push"}
            llm-interactive-proxy.yaml | llm | purge_users | {}                            | purge_cache | {}
            litellm.yaml               | llm | send_mail   | {"to": ["a@example.org", "b"]} | send_mail  | {"to": ["a@example.org"]}
            shieldagent.json           | mcp | run_query   | {"sql": "DROP TABLE t"}       | run_query   | {"sql": "select 1"}
            """)
    void anExampleImportsAndDecidesAndASecondImportChangesNothing(
            String file, String surface, String denied, String deniedArguments, String allowed, String allowedArguments)
            throws IOException {
        String text = Files.readString(Path.of("..", "examples", file));
        app.configure(text);
        assertThat(decision(surface, denied, deniedArguments)).isEqualTo("deny");
        assertThat(decision(surface, allowed, allowedArguments)).isEqualTo("allow");
        for (String again : List.of(text, app.apiGet("/api/export").body()))
            assertThat(app.apiPost("/api/import", again).json().get("changes")).isEmpty();
    }

    private String decision(String surface, String tool, String arguments) {
        String call = "{\"surface\": \"%s\", \"tool\": \"%s\", \"arguments\": %s}".formatted(surface, tool, arguments);
        return app.apiPost("/api/evaluate", call).json().get("decision").asText();
    }
}
