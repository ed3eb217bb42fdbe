package dev.toolgate.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.database.Relay;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.ScriptedProvider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** One node's bad day, on an outside database behind a relay. It is one test because each start is dear. */
class FaultsTest extends BrowserTest {
    private static final String SECRET = "ghp_" + "q7Lm2Xv9T".repeat(4);
    private static final String CONFIG = """
        upstreams: [{name: openai, api: openai, base_url: '%s/v1'}]
        policies:
          - name: careful
            rules:
              - {tool: hidden, action: deny}
              - {tool: bash, when: [{param: command, contains: forbidden}], action: deny}
        """;

    @TempDir
    Path folder;

    private final ScriptedProvider provider = new ScriptedProvider();
    private final List<String> toldOfBlocks = new ArrayList<>();
    private int requests;
    private int allowed;
    private Relay relay;
    private JdbcTemplate jdbc;
    private ToolgateProcess node;

    @BeforeEach
    void makeAnOutsideDatabase() throws IOException {
        HikariDataSource server = toolgate.bean(HikariDataSource.class);
        JdbcClient.create(server)
                .sql("create user outside password 'p@ss/w+rd'")
                .update();
        JdbcClient.create(server).sql("create database outside owner outside").update();
        String url = server.getJdbcUrl().replaceFirst("/postgres$", "/outside");
        jdbc = new JdbcTemplate(new DriverManagerDataSource(url, "outside", "p@ss/w+rd"));
        relay = new Relay(URI.create(url.substring("jdbc:".length())).getPort());
        Files.writeString(folder.resolve("toolgate.yaml"), CONFIG.formatted(provider.url()));
    }

    @AfterEach
    void stop() throws IOException {
        node.close();
        relay.close();
        provider.close();
    }

    @Test
    @Timeout(300)
    void everyBlockIsStoredOnceThroughOutagesAFullSpoolAndAKill() throws Exception {
        start("openai:checker");
        assertThat(folder.resolve("data folder/database")).doesNotExist();
        Page operator = visitor();
        operator.navigate(node.adminUrl() + "/ui/calls");
        field(operator, "Name").fill("admin");
        field(operator, "Password").fill("a password");
        button(operator, "Sign in").click();
        assertThat(operator.locator(".page-header").innerText()).contains("kept for 7 days");
        operator.navigate("about:blank");

        aLostCommitCountsOnceAndTheDashboardStaysCalm(operator);
        long dropped = aSilentDatabaseFillsTheSpoolAndAllowedCallsMakeWay(operator);

        relay.set(Relay.State.CUT);
        for (int i = 0; i < 5; i++) block();
        node.kill();
        assertThat(node.output()).doesNotContain("\tat ", "ERROR", SECRET);
        assertThat(node.output().lines().filter(line -> line.contains("WARN")))
                .as("a few lines for each of four outages, and none for each call")
                .hasSizeLessThan(30);
        assertThat(spooled())
                .contains(toldOfBlocks.get(toldOfBlocks.size() - 1), "[masked:api_key]")
                .doesNotContain(SECRET);
        insertOldRecords();

        relay.set(Relay.State.OPEN);
        start("");
        awaitStored(allowed - dropped);
        oldRecordsAreGone();
        sigtermLetsAStreamFinish();
        awaitStored(allowed - dropped);
        assertThat(spooled()).isEmpty();
    }

    private void aLostCommitCountsOnceAndTheDashboardStaysCalm(Page operator) {
        String watcher = RunningToolgate.send(request("/api/admin-keys", "key")
                        .POST(HttpRequest.BodyPublishers.ofString("{\"name\": \"watcher\", \"role\": \"viewer\"}")))
                .json()
                .path("key")
                .asText();
        assertThat(RunningToolgate.send(request("/api/status", watcher)).status())
                .isEqualTo(200);
        // First the commit of stripped counts, then that of a call.
        relay.set(Relay.State.LOSING_A_COMMIT);
        ask();
        await().until(() -> relay.state() == Relay.State.CUT);
        relay.set(Relay.State.OPEN);
        ask();
        awaitStripsAndVerifications();
        relay.set(Relay.State.LOSING_A_COMMIT);
        block();
        awaitOutage();

        block();
        allow(10);
        for (String url : List.of(node.proxyUrl(), node.adminUrl()))
            assertThat(check(url, "/readyz")).isEqualTo("200 {\"status\":\"ready\",\"database\":\"down\"}");
        assertThat(api("/metrics").body()).contains("toolgate_database_up 0.0");
        assertThat(api("/api/events").status()).isEqualTo(503);
        assertThat(api("/api/policies").status()).isEqualTo(503);
        assertThat(RunningToolgate.send(request("/api/status", watcher)).status())
                .isEqualTo(200);
        assertThat(RunningToolgate.send(request("/api/policies", watcher)).status())
                .isEqualTo(503);
        assertThat(RunningToolgate.send(request("/api/status", "wrong")).status())
                .isEqualTo(503);
        assertThat(operator.navigate(node.adminUrl() + "/ui/policies").status()).isEqualTo(503);
        assertThat(operator.locator("main").innerText()).contains("The database is away", "still enforced");
        assertThat(operator.evaluate("getComputedStyle(document.querySelector('.card')).borderTopStyle"))
                .isEqualTo("solid");
        operator.navigate("about:blank");

        relay.set(Relay.State.OPEN);
        awaitStored(allowed);
        awaitStripsAndVerifications();
    }

    private long aSilentDatabaseFillsTheSpoolAndAllowedCallsMakeWay(Page operator) {
        relay.set(Relay.State.SILENT);
        for (int i = 0; i < 40; i++) allow(4_000);
        awaitOutage();
        await().until(() -> status().at("/dropped/allowed_calls").asLong() > 0);
        for (int i = 0; i < 25; i++) block();
        assertThat(status().at("/spool/bytes").asLong()).isBetween(1L, 128L << 10);

        relay.set(Relay.State.OPEN);
        await().atMost(30, SECONDS).until(() -> status().at("/spool/bytes").asLong() == 0);
        long dropped = status().at("/dropped/allowed_calls").asLong();
        assertThat(status().at("/dropped/other_calls").asLong()).isZero();
        awaitStored(allowed - dropped);
        awaitStripsAndVerifications();
        operator.navigate(node.adminUrl() + "/ui/calls");
        assertThat(operator.locator("main").innerText()).contains(dropped + " of allowed calls");
        operator.navigate("about:blank");
        return dropped;
    }

    /** Of eight days ago, which is past keeping, and of seven, which is not. */
    private void insertOldRecords() {
        for (int days : List.of(7, 8)) jdbc.execute("""
        select ensure_events_partition((%1$s at time zone 'UTC')::date);
        insert into events values (first_event_id(%1$s), %1$s, 1, false, true, false, false, 'old', 'blocked', 'r', 'a', 'c',
            'llm', 'chat', 'm', 'm', 'call', 'bash', null, 'function', 'deny', null, null, null, null, null, null, null, '{}');
        insert into call_marks values ('old', first_event_id(%1$s), 'false_alarm', '', 'admin');
        insert into verifications values (first_event_id(%1$s), %1$s, 1, 0, 0, 0, 1, 1, false, null, 'old', 'passed', null,
            '', 'r', 'a', 'c', 'chat', 'm', 'm', 'm');
        insert into stripped_counts values ('old', %1$s, 'bash', 'a', '', 1);
        insert into rollups select 'old', span, 'all', %1$s, '', '', 0, 1, 0, 0, 0, %1$s from unnest(array[60, 3600]) as span
        """.formatted("(now() - interval '" + days * 24 + " hours')"));
    }

    private void oldRecordsAreGone() {
        await().untilAsserted(() -> assertThat(
                        Stream.of("events", "call_marks", "verifications", "stripped_counts", "rollups")
                                .map(table -> number("select count(*) from " + table + " where tenant = 'old'")))
                .containsExactly(1L, 1L, 1L, 1L, 3L));
        assertThat(number("select count(*) from rollups where tenant = 'old' and span = 3600"))
                .isEqualTo(2);
        assertThat(number("select count(*) from events where time < now() - interval '180 hours'"))
                .isZero();
    }

    private void sigtermLetsAStreamFinish() throws Exception {
        CompletableFuture<Void> resume = new CompletableFuture<>();
        Answer answer = Dialects.CHAT.reply(true, "Hello.", Call.bash("ls"));
        provider.answers(answer.pausedAfter("Hello", resume));
        HttpResponse<InputStream> open = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(chat(true, "bash").build(), HttpResponse.BodyHandlers.ofInputStream());
        node.terminate();
        await().until(() -> check(node.proxyUrl(), "/readyz").startsWith("503"));
        for (String url : List.of(node.proxyUrl(), node.adminUrl())) {
            assertThat(check(url, "/readyz")).isEqualTo("503 {\"status\":\"draining\",\"database\":\"up\"}");
            assertThat(check(url, "/healthz")).startsWith("200");
        }
        assertThat(check(node.proxyUrl(), "/v1/models")).startsWith("503").contains("Toolgate is stopping");
        resume.complete(null);
        assertThat(new String(open.body().readAllBytes(), UTF_8)).isEqualTo(answer.text());
        allowed++;
        node.close();
    }

    private static String check(String url, String path) {
        var reply = RunningToolgate.send(HttpRequest.newBuilder(URI.create(url + path)));
        return reply.status() + " " + reply.body();
    }

    private void start(String verifier) throws IOException {
        node = new ToolgateProcess(
                folder,
                Map.of("TOOLGATE_ADMIN_KEY", "key", "TOOLGATE_ADMIN_PASSWORD", "a password"),
                "--database-url=postgres://outside:p@ss/w+rd@127.0.0.1:" + relay.port() + "/outside",
                "--config=" + folder.resolve("toolgate.yaml"),
                "--spool-size=128KiB",
                "--retention=7d",
                "--quality-verifier-frequency=1",
                "--quality-verifier-model=" + verifier);
        node.ready();
    }

    private void block() {
        Reply reply = ask(Call.bash("echo forbidden " + SECRET));
        assertThat(reply.body()).doesNotContain(SECRET);
        toldOfBlocks.add(reply.header("X-Toolgate-Request-Id"));
    }

    private void allow(int length) {
        assertThat(ask(Call.bash("echo " + "x".repeat(length))).body()).contains("echo x");
        allowed++;
    }

    private Reply ask(Call... calls) {
        provider.script(request -> request.json().path("model").asText().equals("checker")
                ? Dialects.CHAT.reply(request.json().path("stream").asBoolean(), "<status>NO_STEERING_NEEDED</status>")
                : Dialects.CHAT.reply(false, "Hello.", calls));
        Reply reply = RunningToolgate.send(chat(false, "bash", "hidden"));
        assertThat(reply.status()).isEqualTo(200);
        requests++;
        return reply;
    }

    private HttpRequest.Builder chat(boolean stream, String... tools) {
        return HttpRequest.newBuilder(URI.create(node.proxyUrl() + Dialects.CHAT.path(stream)))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(
                        Dialects.CHAT.request(stream, tools).toString()));
    }

    private void awaitStored(long allowedCalls) {
        await().atMost(30, SECONDS).untilAsserted(() -> {
            assertThat(jdbc.queryForList(
                            "select request_id from events where tenant = 'default' and outcome = 'blocked'",
                            String.class))
                    .containsExactlyInAnyOrderElementsOf(toldOfBlocks);
            assertThat(number("select count(*) from events where outcome = 'allowed'"))
                    .isEqualTo(allowedCalls);
        });
        assertThat(counted("blocked")).isEqualTo(toldOfBlocks.size());
        assertThat(counted("allowed")).isEqualTo(allowedCalls);
    }

    private void awaitStripsAndVerifications() {
        await().atMost(30, SECONDS)
                .untilAsserted(() -> assertThat(counted("stripped")).isEqualTo(requests));
        assertThat(number("select sum(count) from stripped_counts")).isEqualTo(requests);
        await().untilAsserted(() ->
                assertThat(number("select count(*) from verifications")).isEqualTo(requests));
    }

    private long counted(String column) {
        return number("select coalesce(sum(" + column
                + "), 0) from rollups where tenant = 'default' and span = 60 and dimension = 'all'");
    }

    private void awaitOutage() {
        await().atMost(30, SECONDS).until(() -> !status().at("/database/up").asBoolean(true));
    }

    private JsonNode status() {
        return api("/api/status").json();
    }

    private Reply api(String path) {
        return RunningToolgate.send(request(path, "key"));
    }

    private HttpRequest.Builder request(String path, String key) {
        return HttpRequest.newBuilder(URI.create(node.adminUrl() + path)).header("Authorization", "Bearer " + key);
    }

    private String spooled() throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> files = Files.list(folder.resolve("data folder/spool"))) {
            for (Path file : files.filter(one -> !one.endsWith("reserve")).toList()) all.append(Files.readString(file));
        }
        return all.toString();
    }

    private long number(String sql) {
        return jdbc.queryForObject(sql, Long.class);
    }
}
