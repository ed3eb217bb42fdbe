package dev.toolgate.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    private static final String KEY = "a-key-for-the-demo-test-0123456789";

    @TempDir
    Path folder;

    @Test
    void everyKindOfRecordAppearsAndNothingIsLeftBehind() throws Exception {
        Path scratch = Files.createDirectory(folder.resolve("scratch"));
        // The buffer is the one that Undertow picks on a small heap.
        Map<String, String> environment = Map.of(
                "TOOLGATE_ADMIN_KEY",
                KEY,
                "JAVA_TOOL_OPTIONS",
                "-Dserver.undertow.buffer-size=512 -Djava.io.tmpdir=" + scratch);
        try (var demo = new ToolgateProcess(folder, environment, "--demo")) {
            String admin = Pattern.compile("Dashboard +(\\S+)")
                    .matcher(demo.ready())
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);

            for (String list : List.of(
                    "events?outcome=allowed",
                    "events?outcome=blocked",
                    "events?outcome=shadowed",
                    "events?surface=mcp",
                    "verifications",
                    "approvals")) {
                HttpRequest request = HttpRequest.newBuilder(URI.create(admin + "/api/" + list))
                        .header("Authorization", "Bearer " + KEY)
                        .build();
                HttpClient http = HttpClient.newHttpClient();
                await(list)
                        .atMost(Duration.ofMinutes(2))
                        .until(() -> !Json.tryRead(http.send(request, HttpResponse.BodyHandlers.ofString())
                                        .body())
                                .path("data")
                                .isEmpty());
            }
            assertThat(RunningToolgate.send(HttpRequest.newBuilder(URI.create(admin + "/metrics"))
                                    .header("Authorization", "Bearer " + KEY))
                            .body())
                    .containsPattern("toolgate_verifications_total\\{.*} [1-9]")
                    .containsPattern("toolgate_calls_total\\{.*surface=\"mcp\"} [1-9]");
            assertThat(RunningToolgate.send(HttpRequest.newBuilder(
                                            URI.create(admin + "/api/verifier/prompts/verifier/versions"))
                                    .header("Authorization", "Bearer " + KEY))
                            .json()
                            .at("/scores/1/cases")
                            .asInt())
                    .isEqualTo(32);
            JsonNode blocked = RunningToolgate.send(
                            HttpRequest.newBuilder(URI.create(admin + "/api/events?outcome=blocked&limit=1000"))
                                    .header("Authorization", "Bearer " + KEY))
                    .json();
            assertThat(blocked.findValuesAsText("request_id")).isNotEmpty().doesNotHaveDuplicates();
            assertThat(RunningToolgate.send(HttpRequest.newBuilder(URI.create(admin + "/ui/login")))
                            .body())
                    .contains("name=\"_csrf\"", "</html>");
            demo.pressCtrlC();

            assertThat(demo.output()).contains("This is a demo").doesNotContain("stopped:");
        }
        assertThat(scratch).isDirectoryNotContaining("glob:**toolgate-demo*");
        assertThat(folder.resolve("data folder")).doesNotExist();
    }
}
