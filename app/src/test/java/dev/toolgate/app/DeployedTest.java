package dev.toolgate.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.json.Json;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.testing.SelfSigned;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** A node as a team runs it: over TLS, behind a reverse proxy, with JSON logs and metrics. */
class DeployedTest {
    @TempDir
    static Path folder;

    private static Path store;
    private static Path certificate;
    private static Path key;

    private final ScriptedProvider provider = new ScriptedProvider();
    private HttpClient http;
    private String proxy;
    private String admin;
    private String agentKey;

    @BeforeAll
    static void makeACertificate() throws Exception {
        store = SelfSigned.store(folder, "ip:127.0.0.1");
        KeyStore keys = KeyStore.getInstance(store.toFile(), SelfSigned.PASSWORD.toCharArray());
        certificate =
                pem("the cert.pem", "CERTIFICATE", keys.getCertificate("mykey").getEncoded());
        key = pem(
                "the key.pem",
                "PRIVATE KEY",
                keys.getKey("mykey", SelfSigned.PASSWORD.toCharArray()).getEncoded());
    }

    @AfterEach
    void stopTheProvider() {
        provider.close();
    }

    @Test
    void aBadCertificateOrKeyIsNamed() throws Exception {
        Path other = pem(
                "other.pem",
                "PRIVATE KEY",
                KeyPairGenerator.getInstance("EC")
                        .generateKeyPair()
                        .getPrivate()
                        .getEncoded());
        assertThat(refusal("--tls-cert=" + certificate)).contains("both --tls-cert and --tls-key");
        assertThat(refusal("--tls-cert=" + certificate, "--tls-key=" + other)).contains("other.pem does not match");
        assertThat(refusal("--tls-cert=" + key, "--tls-key=" + key)).contains("--tls-cert", "holds no certificate");
        assertThat(refusal("--tls-cert=" + certificate, "--tls-key=" + store))
                .contains("--tls-key", "holds no private key");
        assertThat(refusal("--tls-cert=" + certificate, "--tls-key=" + key + "x"))
                .contains("--tls-key", "does not exist");
    }

    @Test
    void itServesAndReports() throws Exception {
        Path config = Files.writeString(folder.resolve("toolgate.yaml"), """
                upstreams: [{name: openai, base_url: '%s/v1'}]
                policies:
                  - name: careful
                    rules: [{id: no-wipe, tool: wipe, action: deny}, {tool: deploy, action: ask}]
                """.formatted(provider.url()));
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(SelfSigned.context(store))
                .cookieHandler(new CookieManager())
                .build();
        try (var node = new ToolgateProcess(
                folder,
                Map.of("TOOLGATE_ADMIN_KEY", "key"),
                "--config=" + config,
                "--log-format=json",
                "--tls-cert=" + certificate,
                "--tls-key=" + key,
                "--trusted-proxies=10.0.0.0/8,127.0.0.1",
                "--public-url=https://gate.test/agents/",
                "--admin-public-url=https://admin.test")) {
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> node.output().contains("delete the file")
                            || node.output().contains("\"error\""));
            JsonNode ready = logged(node, "message", "Toolgate is ready.");
            assertThat(ready.get("url").asText()).isEqualTo("https://gate.test/agents");
            proxy = "https://127.0.0.1:" + ready.get("port");
            admin = "https://127.0.0.1:" + ready.get("admin_port");
            String password = Files.readString(folder.resolve("data folder/first-password"));

            bothPortsAreReadyAndNeedKeys();
            theDashboardKnowsItsPublicAddress(password);
            String requestId = aStreamFlowsAndIsJudged();
            aHeldCallEndsWhenItsClientLeaves();
            theMetricsAddUp();

            node.pressCtrlC();
            JsonNode blocked = logged(node, "decision", "blocked");
            assertThat(Stream.of("tool", "policy", "rule", "agent", "request_id")
                            .map(field -> blocked.path(field).asText()))
                    .containsExactly("wipe", "careful", "no-wipe", "coder", requestId);
            assertThat(node.output()).doesNotContain(password, agentKey);
        }
    }

    private void bothPortsAreReadyAndNeedKeys() {
        for (String url : List.of(proxy, admin))
            assertThat(send(to(url + "/readyz")).body()).isEqualTo("{\"status\":\"ready\",\"database\":\"up\"}");
        assertThat(send(to(admin + "/metrics")).statusCode()).isEqualTo(401);
        assertThat(send(to(proxy + "/v1/models")).statusCode()).isEqualTo(401);
        agentKey = Json.tryRead(send(api("/api/agents").POST(text("{\"name\": \"coder\"}")))
                        .body())
                .get("key")
                .asText();
        assertThat(send(to(proxy + "/chosen-by-the-client")).statusCode()).isEqualTo(404);
    }

    private void theDashboardKnowsItsPublicAddress(String password) {
        HttpResponse<String> form = send(to(admin + "/ui/login"));
        assertThat(form.headers().firstValue("Set-Cookie").orElseThrow()).contains("toolgate_session", "; Secure");
        String token = form.body().replaceFirst("(?s).*name=\"_csrf\" value=\"([^\"]+)\".*", "$1");
        HttpResponse<String> login = send(to(admin + "/ui/login")
                .headers("Content-Type", "application/x-www-form-urlencoded", "X-Forwarded-Host", "admin.test")
                .POST(text("username=admin&password=" + password + "&_csrf=" + token)));
        assertThat(login.headers().firstValue("Location")).hasValue("https://admin.test/ui/");
        assertThat(send(to(admin + "/ui/connect")).body())
                .contains("ANTHROPIC_BASE_URL=https://gate.test/agents claude");

        provider.answers(Answer.json("{}"));
        send(api("/api/approvals/webhook")
                .header("Content-Type", "application/json")
                .PUT(text("{\"url\": \"" + provider.url() + "\"}")));
        send(api("/api/approvals/webhook/test").POST(text("")));
        assertThat(provider.last().body()).contains("<https://admin.test/ui/approvals|");
        send(api("/api/approvals/webhook").DELETE());
    }

    private String aStreamFlowsAndIsJudged() throws Exception {
        var resume = new CompletableFuture<Void>();
        provider.answers(Dialects.CHAT
                .reply(true, "Hello.", new Call("wipe", "{}"), Call.bash("ls " + "a".repeat(3000)))
                .pausedAfter("Hello", resume));
        var reply = http.send(chat().build(), HttpResponse.BodyHandlers.ofInputStream());
        try (var lines = new BufferedReader(new InputStreamReader(reply.body(), UTF_8))) {
            assertThat(lines.lines().anyMatch(line -> line.contains("Hello"))).isTrue();
            assertThat(metrics()).contains("toolgate_requests_open 1.0");
            resume.complete(null);
            assertThat(lines.lines().collect(joining()))
                    .contains("\"name\":\"bash\"", "[DONE]")
                    .doesNotContain("\"name\":\"wipe\"");
        }
        return reply.headers().firstValue("X-Toolgate-Request-Id").orElseThrow();
    }

    private void aHeldCallEndsWhenItsClientLeaves() throws Exception {
        provider.answers(Dialects.CHAT.reply(true, "Hello.", new Call("deploy", "{}")));
        InputStream stream = http.send(chat().build(), HttpResponse.BodyHandlers.ofInputStream())
                .body();
        await().until(() -> metrics().contains("toolgate_held_calls 1.0"));
        stream.close();
        await().until(() -> metrics().contains("toolgate_held_calls 0.0"));
    }

    private void theMetricsAddUp() {
        provider.answers(Dialects.CHAT.reply(true, "Hello.").cutAfter("Hello"));
        send(chat());
        await().untilAsserted(() -> assertThat(metrics().lines())
                .contains(
                        "toolgate_requests_open 0.0",
                        "toolgate_calls_total{outcome=\"allowed\",surface=\"llm\"} 1.0",
                        "toolgate_calls_total{outcome=\"blocked\",surface=\"llm\"} 2.0",
                        "toolgate_stripped_definitions_total 3.0",
                        "toolgate_requests_total{route=\"chat\",status=\"200\"} 3.0",
                        "toolgate_requests_total{route=\"passthrough\",status=\"401\"} 1.0",
                        "toolgate_requests_total{route=\"unknown\",status=\"404\"} 1.0",
                        "toolgate_request_duration_seconds_bucket{route=\"chat\",le=\"600.0\"} 3",
                        "toolgate_failures_total{reason=\"unauthenticated\"} 1.0",
                        "toolgate_failures_total{reason=\"upstream_broke_off\"} 1.0",
                        "toolgate_database_up 1.0"));
        assertThat(metrics()).contains("jvm_memory_used_bytes").doesNotContain("NaN", "chosen-by", "wipe", "coder");
    }

    private HttpRequest.Builder chat() {
        ObjectNode body = Dialects.CHAT.request(true, "wipe", "bash").put("user", "x".repeat(300_000));
        return to(proxy + Dialects.CHAT.path(true))
                .header("Authorization", "Bearer " + agentKey)
                .POST(text(body.toString()));
    }

    private String metrics() {
        return send(api("/metrics")).body();
    }

    private HttpRequest.Builder api(String path) {
        return to(admin + path).header("Authorization", "Bearer key");
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    private static HttpRequest.Builder to(String url) {
        return HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofMinutes(1));
    }

    private static HttpRequest.BodyPublisher text(String body) {
        return HttpRequest.BodyPublishers.ofString(body);
    }

    /** The first line with this field. Fails if any line of either stream is not JSON. */
    private static JsonNode logged(ToolgateProcess node, String field, String value) throws IOException {
        String output = node.output();
        List<JsonNode> lines = output.lines().map(Json::tryRead).toList();
        assertThat(lines).as(output).allMatch(line -> line != null && line.has("time"));
        return lines.stream()
                .filter(line -> line.path(field).asText().equals(value))
                .findFirst()
                .orElseThrow(() -> new AssertionError(output));
    }

    private static String refusal(String... flags) {
        CommandLine command = Options.commandLine(Map.of());
        command.parseArgs(flags);
        return org.junit.jupiter.api.Assertions.assertThrows(
                        StartFailure.class, command.<Options>getCommand()::readCertificate)
                .report();
    }

    private static Path pem(String name, String kind, byte[] content) throws IOException {
        return SelfSigned.pem(folder.resolve(name), kind, content);
    }
}
