package dev.toolgate.app.calls.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.call.Tool;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    private static final long CAPACITY = 64 << 10;

    @TempDir
    Path folder;

    private final DroppedRecords losses = new DroppedRecords();

    @Test
    void aTornTailAndADamagedLineCostOnlyThemselves() throws IOException {
        List<RecordedCall> calls = calls(Outcome.BLOCKED, 4);
        open().add(calls);
        Path file = folder.resolve("000000000000000001-other.v1");
        String text = Files.readString(file);
        Files.writeString(file, text.substring(0, text.length() - 20).replace("request-1", "request-7"));

        Spool again = open();
        List<RecordedCall> later = calls(Outcome.ERROR, 1);
        again.add(later);

        assertThat(drain(again)).containsExactly(calls.get(0), calls.get(2), later.get(0));
        assertThat(losses.count(DroppedRecords.Kind.DAMAGED)).isEqualTo(2);
        assertThat(folder.toFile().list()).containsExactly("reserve");
    }

    @Test
    void theFirstVersionsLinesAreStillReadAndAnUnknownVersionIsLeftAlone() throws IOException {
        String json = """
        {"id":"00000000-0000-0000-0000-000000000000","time":1.000000002,"outcome":"BLOCKED","context":{"requestId":"request-0",\
        "revision":7,"tenant":"t","agent":"a","verified":true,"conversation":"c","surface":"LLM","route":"r","model":"m",\
        "providerModel":"p"},"origin":"CALL","tool":{"name":"bash","namespace":null,"type":"function"},\
        "arguments":"é\\n\\u0000\\uD800","argumentsReadable":false,"argumentsCut":true,"argumentsMasked":false,\
        "decision":{"verdict":"DENY","policy":"careful","rule":null,"message":"No."},"would":null}""";
        var sum = new java.util.zip.CRC32C();
        sum.update(json.getBytes(UTF_8));
        String line = "%08x %s\n".formatted(sum.getValue(), json);
        Files.writeString(folder.resolve("000000000000000001-other.v1"), line);
        Path newer = Files.writeString(folder.resolve("000000000000000002-other.v2"), line);

        assertThat(drain(open())).isEqualTo(calls(Outcome.BLOCKED, 1));
        assertThat(newer).exists();
    }

    @Test
    void allowedCallsMakeWayUntilNoneIsLeft() {
        Spool spool = open();
        int keptAllowed = 200 - spool.add(calls(Outcome.ALLOWED, 200)).size();
        assertThat(keptAllowed).isBetween(50, 199);

        assertThat(spool.add(calls(Outcome.BLOCKED, 60))).isEmpty();
        assertThat(losses.count(DroppedRecords.Kind.ALLOWED_CALLS)).isBetween(1L, keptAllowed - 1L);

        int turnedAway = spool.add(calls(Outcome.BLOCKED, 200)).size();
        assertThat(turnedAway).isPositive();
        assertThat(losses.count(DroppedRecords.Kind.ALLOWED_CALLS)).isEqualTo(keptAllowed);
        assertThat(spool.bytes()).isLessThanOrEqualTo(CAPACITY);
        assertThat(drain(spool)).hasSize(260 - turnedAway);
    }

    @Test
    void aSpoolThatCannotBeWrittenLeavesTheCallInMemoryAndFreesItsClient() throws IOException {
        Spool spool = new Spool(folder.resolve("spool"), CAPACITY, losses);
        org.springframework.util.FileSystemUtils.deleteRecursively(folder.resolve("spool"));
        CallQueue memory = new CallQueue(CAPACITY);
        try (Spooler spooler = new Spooler(spool, memory, losses, 100, () -> false)) {
            spooler.keep(calls(Outcome.BLOCKED, 1).get(0)).join();

            assertThat(spool.isFailing()).isTrue();
            assertThat(memory.take(CAPACITY)).isEqualTo(calls(Outcome.BLOCKED, 1));
        }
    }

    private Spool open() {
        return new Spool(folder, CAPACITY, losses);
    }

    private static List<RecordedCall> drain(Spool spool) {
        List<RecordedCall> calls = new ArrayList<>();
        while (spool.bytes() > 0) {
            for (Spool.Taken file : spool.take()) {
                calls.addAll(file.content().calls());
                spool.remove(file);
            }
        }
        return calls;
    }

    private static List<RecordedCall> calls(Outcome outcome, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new RecordedCall(
                        new UUID(0, i),
                        Instant.ofEpochSecond(1, 2),
                        outcome,
                        new Context("request-" + i, 7, "t", "a", true, "c", Surface.LLM, "r", "m", "p", "", ""),
                        Origin.CALL,
                        Tool.function("bash"),
                        "é\n\0\ud800",
                        false,
                        true,
                        false,
                        new RecordedCall.Ruling(Verdict.DENY, "careful", null, "No."),
                        null,
                        null))
                .toList();
    }
}
