package dev.toolgate.app.cli.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.cli.Run;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

/** From the embedded database to an outside one and back, with a real start on each. */
class MoveTest {
    private static final String CALL = """
            {"id": "c", "object": "chat.completion", "choices": [{"index": 0, "finish_reason": "tool_calls", "message": {"role": "assistant",
            "tool_calls": [{"id": "1", "type": "function", "function": {"name": "bash", "arguments": "{\\"command\\": \\"é\\\\t\\\\\\\\.\\"}"}}]}}]}""";

    private final RunningToolgate first = RunningToolgate.get();
    private final ScriptedProvider provider = new ScriptedProvider();
    private final String tenant = "t-" + UUID.randomUUID();
    private final String inTenant = "?tenant=" + tenant;
    private String key;

    @TempDir
    Path folder;

    @BeforeEach
    void makeATenantThatDeniesBash() {
        provider.script(request -> Answer.json(CALL));
        first.configure("upstreams: [{name: moved, models: moved, api_key: provider-key, base_url: '" + provider.url()
                + "/v1'}]");
        first.apiPost("/api/tenants", "name: " + tenant);
        first.apiPost("/api/policies" + inTenant, "name: no-bash\nrules: [{tool: bash, action: deny}]");
        key = first.apiPost("/api/agents" + inTenant, "{\"name\": \"builder\"}")
                .json()
                .path("key")
                .asText();
    }

    @AfterEach
    void clear() {
        RunningToolgate.send(first.api("/api/tenants/" + tenant).DELETE());
        RunningToolgate.send(first.api("/api/upstreams/moved").DELETE());
        provider.close();
    }

    @Test
    @Timeout(300)
    void policiesOperatorsEventsKeysAndTheSpoolSurviveBothWays() throws Exception {
        works(first, 0);
        Map<String, String> running = Map.of(
                "TOOLGATE_DATA_DIR", first.bean(DataFolder.class).resolve("").toString());
        Path fromRunning = backUp(running, "running.zip");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(fromRunning)))
                .isEqualTo("rw-------");

        Map<String, String> outside = OutsideDatabase.create().with(folder.resolve("outside"));
        assertThat(Run.of(outside, "restore", fromRunning).succeeded().err()).doesNotContain("secret");
        startAndTry(outside, 1);

        spoolACall(folder.resolve("outside/spool"));
        Path fromOutside = backUp(outside, "outside.zip");
        Map<String, String> embedded =
                Map.of("TOOLGATE_DATA_DIR", folder.resolve("new folder").toString());
        assertThat(Run.of(embedded, "restore", fromOutside).succeeded().err()).isEmpty();
        assertThat(Run.of(embedded, "restore", fromOutside).failure()).contains("has a database already");

        assertThat(content(backUp(embedded, "stopped.zip"))).isEqualTo(content(fromOutside));
        assertThat(folder.resolve("new folder/database/postmaster.pid")).doesNotExist();
        startAndTry(embedded, 3);
    }

    private Path backUp(Map<String, String> source, String name) {
        Run.of(source, "backup", folder.resolve(name)).succeeded();
        return folder.resolve(name);
    }

    private void startAndTry(Map<String, String> storage, int events) throws Exception {
        Map<String, String> variables = new HashMap<>(storage);
        variables.put("TOOLGATE_ADMIN_PASSWORD", "");
        RunningToolgate restored = RunningToolgate.with(variables);
        try {
            works(restored, events);
            assertThat(logIn(restored)).doesNotContain("login");
            JdbcClient jdbc = restored.bean(JdbcClient.class);
            Supplier<Long> announced =
                    () -> jdbc.sql("select version from table_versions where name = 'configuration_revision'")
                            .query(Long.class)
                            .single();
            long before = announced.get();
            Reply added = restored.apiPost("/api/policies" + inTenant, "name: after-" + events);
            assertThat(added.json().path("id").asLong())
                    .as(added.body())
                    .isEqualTo(jdbc.sql("select max(id) from policies")
                            .query(Long.class)
                            .single());
            assertThat(announced.get()).as("triggers are on again").isGreaterThan(before);
        } finally {
            restored.stop();
        }
    }

    private void works(RunningToolgate toolgate, int earlierEvents) {
        Reply reply =
                RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + "/v1/chat/completions"))
                        .header("Authorization", "Bearer " + key)
                        .POST(HttpRequest.BodyPublishers.ofString("{\"model\": \"moved:small\", \"messages\": []}")));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        assertThat(reply.body()).contains("bash").doesNotContain("\"arguments\"");
        assertThat(provider.last().header("Authorization")).isEqualTo("Bearer provider-key");
        await().untilAsserted(() -> assertThat(
                        toolgate.apiGet("/api/events" + inTenant).json().get("data"))
                .hasSize(earlierEvents + 1)
                .allSatisfy(event ->
                        assertThat(event.at("/arguments/command").asText()).isEqualTo("é\t\\.")));
    }

    /** Gives the page that the login leads to. */
    private static String logIn(RunningToolgate toolgate) throws IOException, InterruptedException {
        HttpClient browser = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .cookieHandler(new CookieManager())
                .build();
        HttpRequest.Builder login = HttpRequest.newBuilder(URI.create(toolgate.adminUrl() + "/ui/login"));
        String token = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"")
                .matcher(browser.send(login.build(), HttpResponse.BodyHandlers.ofString())
                        .body())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        login.header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(
                        "username=admin&password=" + RunningToolgate.ADMIN_PASSWORD + "&_csrf=" + token));
        return browser.send(login.build(), HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue("Location")
                .orElseThrow();
    }

    private void spoolACall(Path spool) throws IOException {
        long millis = System.currentTimeMillis();
        String json = """
                {"id":"%s","time":%d,"outcome":"BLOCKED","context":{"requestId":"r","revision":7,"tenant":"%s","agent":"a","verified":true,\
                "conversation":"c","surface":"LLM","route":"r","model":"m","providerModel":"p"},"origin":"CALL",\
                "tool":{"name":"bash","namespace":null,"type":"function"},"arguments":%s,"argumentsReadable":true,"argumentsCut":false,\
                "argumentsMasked":false,"decision":{"verdict":"DENY","policy":"no-bash","rule":null,"message":"No."},"would":null}""".formatted(
                        new UUID(millis << 16 | 0x7000, 1),
                        millis / 1000,
                        tenant,
                        Json.tryRead(CALL).findValue("arguments"));
        CRC32C sum = new CRC32C();
        sum.update(json.getBytes(UTF_8));
        Files.writeString(
                spool.resolve("000000000000999999-other.v1"), "%08x %s\nhalf a li".formatted(sum.getValue(), json));
    }

    /** The sorted lines of every entry but the manifest. */
    private static Map<String, List<String>> content(Path backup) throws IOException {
        Map<String, List<String>> entries = new TreeMap<>();
        try (ZipFile zip = new ZipFile(backup.toFile())) {
            for (ZipEntry entry : zip.stream().toList())
                entries.put(
                        entry.getName(),
                        new String(zip.getInputStream(entry).readAllBytes(), UTF_8)
                                .lines()
                                .sorted()
                                .toList());
        }
        entries.remove(Archive.MANIFEST);
        return entries;
    }
}
