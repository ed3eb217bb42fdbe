package dev.toolgate.app.calls.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.RecordedCall.Ruling;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventIds;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;

class RecordingTest {
    private static final Decision ALLOW = new Decision(Verdict.ALLOW, null, null, null, null, Decision.Cause.RULE);

    private final RunningToolgate toolgate = RunningToolgate.get();
    private final EventSink sink = toolgate.bean(EventSink.class);
    private final EventQueries queries = toolgate.bean(EventQueries.class);
    private final String tenant = "events-" + UUID.randomUUID();
    private final Context context = new Context(
            "req-1", 7, tenant, "builder", true, "talk-1", Surface.LLM, "openai", "small", "gpt-small", "", "");

    @Test
    void everyFieldOfACallIsKept() {
        Instant time = Instant.parse("2026-03-04T05:06:07.123456Z");
        Tool tool = new Tool("bash", "shell", "custom");
        Decision would = new Decision(Verdict.ASK, null, "maybe", "Ask first.", null, Decision.Cause.RULE);
        record(
                sink,
                new CallEvent(
                        time,
                        context,
                        Origin.XML,
                        new ToolCall(tool, Arguments.parse("{\"n\": 1.50}")),
                        new Decision(Verdict.DENY, null, "no", "Not here.", would, Decision.Cause.RULE)));

        RecordedCall call = recorded(1).get(0);

        assertThat(call)
                .isEqualTo(new RecordedCall(
                        call.id(),
                        time,
                        Outcome.BLOCKED,
                        context,
                        Origin.XML,
                        tool,
                        "{\"n\": 1.50}",
                        true,
                        false,
                        false,
                        new Ruling(Verdict.DENY, null, "no", "Not here."),
                        Decision.Cause.RULE,
                        new Ruling(Verdict.ASK, null, "maybe", "Ask first.")));
        assertThat(queries.find(tenant, call.id())).contains(call);
        assertThat(queries.find("another", call.id())).isEmpty();
        assertThat(list("").body())
                .contains(
                        "\"request_id\":\"req-1\"",
                        "\"outcome\":\"blocked\"",
                        "\"arguments\":{\"n\": 1.50}",
                        "\"policy\":null",
                        "\"rule\":\"no\"",
                        "\"time\":\"" + time + "\"");
    }

    @Test
    void textThatPostgresCannotHoldIsStillRecorded() {
        record(sink, call(Instant.now(), "a\0b" + "x".repeat(100_000), "\0\t\\.\n\ud800'😀", ALLOW));

        RecordedCall call = recorded(1).get(0);

        assertThat(call.tool().name()).startsWith("a?bx").hasSize(512);
        assertThat(list("").json().at("/data/0/arguments").textValue()).isEqualTo("?\t\\.\n?'😀");
        assertThat(list("&tool=%00").json().path("data")).isEmpty();
    }

    @Test
    void aSecretIsMaskedInArgumentsNamesAndMessages() {
        String token = "ghp_" + "q7Lm2Xv9T".repeat(4);
        record(
                sink,
                call(
                        Instant.now(),
                        "use " + token,
                        "{\"a\": \"" + token + "\"}",
                        Decision.refusal(Decision.Cause.SCAN, "Not " + token)));
        recorded(1);

        assertThat(list("").body()).doesNotContain(token);
        JsonNode event = list("").json().at("/data/0");
        assertThat(event.at("/arguments/a").asText()).isEqualTo("[masked:api_key]");
        assertThat(event.path("arguments_masked").asBoolean()).isTrue();
    }

    @Test
    void aCutLeavesNoPartOfASecretWhereverItFalls() {
        String tokens = ("ghp_" + "q7Lm2Xv9T".repeat(4) + " ").repeat(2_000);
        for (int limit = 40_000; limit < 40_041; limit++) {
            StoredText.Kept kept = StoredText.keep(StoredText.start(tokens, limit), limit);
            assertThat(kept.text()).startsWith("[masked:api_key] ").doesNotContain("ghp_");
            assertThat(kept.cut()).isTrue();
        }
        assertThat(StoredText.cut(tokens.substring(0, 41), 20)).doesNotContain("ghp_");
    }

    @Test
    void longArgumentsAreCutBetweenCharactersAndSaySo() {
        record(sink, call(Instant.now(), "write", "{\"a\": \"" + "😀".repeat(20_000) + "\"}", ALLOW));

        RecordedCall call = recorded(1).get(0);

        assertThat(call.argumentsCut()).isTrue();
        assertThat(call.arguments()).endsWith("😀");
        assertThat(call.arguments().getBytes(UTF_8).length).isBetween(65_533, 65_536);
    }

    @Test
    void pagesRunNewestFirstAcrossDaysAndFiltersNarrowThem() {
        Instant midnight = Instant.parse("2026-02-02T00:00:00Z");
        for (int i = 0; i < 5; i++) {
            record(
                    sink,
                    call(
                            midnight.plusNanos((i - 2) * 1_000L),
                            "t" + i,
                            "{}",
                            i % 2 == 0 ? ALLOW : Decision.refusal(Decision.Cause.SCAN, "No.")));
        }
        recorded(5);

        JsonNode first = list("&limit=3").json();
        JsonNode second = list("&limit=3&before=" + first.path("next").asText()).json();

        assertThat(first.findValuesAsText("tool")).containsExactly("t4", "t3", "t2");
        assertThat(second.findValuesAsText("tool")).containsExactly("t1", "t0");
        assertThat(second.path("next").isNull()).isTrue();
        assertThat(list("&outcome=blocked").json().findValuesAsText("tool")).containsExactly("t3", "t1");
        assertThat(list("&tool=t2&agent=builder&surface=LLM&policy=").json().findValuesAsText("tool"))
                .containsExactly("t2");
        assertThat(list("&from=2026-02-02&to=2026-02-02T01:00:00.000002+01:00")
                        .json()
                        .findValuesAsText("tool"))
                .containsExactly("t3", "t2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"outcome=denied", "from=yesterday", "limit=0", "limit=many", "before=1", "tol=bash"})
    void aBadParameterIsNamed(String parameter) {
        Reply reply = list("&" + parameter);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.json().path("detail").asText()).contains(parameter.substring(0, parameter.indexOf('=')));
    }

    @Test
    void whatStillWaitsIsWrittenOnceByTheStop(@TempDir Path path) throws IOException {
        assertThat(queries.any(tenant)).isFalse();
        try (DataFolder folder = DataFolder.lock(path);
                EventRecorder recorder = new EventRecorder(
                        toolgate.bean(DatabasePool.class),
                        folder,
                        toolgate.bean(Options.class),
                        new DroppedRecords(),
                        new StandbySink.Earlier(null))) {
            for (int i = 0; i < 20_000; i++) {
                record(recorder, call(Instant.now(), "read", "{}", ALLOW));
                recorder.stripped(context, Tool.function("bash"), null);
            }
        }

        assertThat(number("select count(*) from events where tenant = ?")).isEqualTo(20_000);
        assertThat(number("select sum(count) from stripped_counts where tenant = ? and tool = 'bash' and policy = ''"))
                .isEqualTo(20_000);
        assertThat(queries.any(tenant)).isTrue();
    }

    @Test
    void aBatchThatIsTriedAgainIsStoredOnce() throws Exception {
        EventIds ids = new EventIds();
        List<RecordedCall> calls = Stream.generate(Instant::now)
                .limit(5)
                .map(now -> RecordedCall.waiting(ids.next(now), call(now, "read", "{}", ALLOW), 100))
                .toList();
        EventTable table = new EventTable(toolgate.bean(DataSource.class));

        table.append(calls.subList(1, 3));

        assertThat(table.append(calls)).isZero();
        assertThat(number("select sum(allowed) from rollups where tenant = ? and span = 60 and dimension = 'all'"))
                .isEqualTo(5);
        assertThat(number("select count(*) from events where tenant = ?")).isEqualTo(5);
    }

    @Test
    void twoNodesThatWriteAtOnceCountEveryCall() throws Exception {
        List<Callable<Integer>> nodes = Collections.nCopies(2, () -> {
            EventIds ids = new EventIds();
            EventTable table = new EventTable(toolgate.bean(DataSource.class));
            int refused = 0;
            for (int batch = 1; batch <= 20; batch++) {
                Instant now = Instant.now();
                refused += table.append(new Random(batch)
                        .ints(50, 0, 30)
                        .mapToObj(
                                tool -> RecordedCall.waiting(ids.next(now), call(now, "tool" + tool, "{}", ALLOW), 100))
                        .toList());
            }
            return refused;
        });
        ExecutorService threads = Executors.newFixedThreadPool(2);
        List<Future<Integer>> refusals = threads.invokeAll(nodes);
        threads.shutdown();

        for (Future<Integer> refused : refusals) assertThat(refused.get()).isZero();
        for (int span : List.of(0, 60, 3600))
            assertThat(number("select sum(allowed) from rollups where tenant = ? and dimension = 'tool' and span = "
                            + span))
                    .isEqualTo(2_000);
    }

    @Test
    void aFullQueueTurnsAllowedCallsAwayFirst() {
        CallQueue queue = new CallQueue(10_000);
        RecordedCall allowed = RecordedCall.waiting(UUID.randomUUID(), call(Instant.now(), "read", "{}", ALLOW), 100);
        RecordedCall blocked = RecordedCall.waiting(
                UUID.randomUUID(),
                call(Instant.now(), "bash", "{}", Decision.refusal(Decision.Cause.SCAN, "No.")),
                100);

        assertThat(IntStream.range(0, 100).filter(i -> queue.offer(allowed)).count())
                .isBetween(1L, 99L);
        assertThat(IntStream.range(0, 100).filter(i -> queue.offer(blocked)).count())
                .isBetween(1L, 99L);
        queue.take(Long.MAX_VALUE);
        assertThat(queue.offer(allowed)).isTrue();
    }

    private CallEvent call(Instant time, String tool, String arguments, Decision decision) {
        return new CallEvent(
                time, context, Origin.CALL, new ToolCall(Tool.function(tool), Arguments.parse(arguments)), decision);
    }

    private static void record(EventSink sink, CallEvent event) {
        sink.record(event).join();
    }

    private List<RecordedCall> recorded(int count) {
        return await().until(
                        () -> queries.page(EventFilter.of(tenant, Map.of()), null, 100)
                                .calls(),
                        calls -> calls.size() == count);
    }

    private Reply list(String query) {
        return toolgate.apiGet("/api/events?tenant=" + tenant + query);
    }

    private long number(String sql) {
        return toolgate.bean(JdbcClient.class)
                .sql(sql)
                .param(tenant)
                .query(Long.class)
                .single();
    }
}
