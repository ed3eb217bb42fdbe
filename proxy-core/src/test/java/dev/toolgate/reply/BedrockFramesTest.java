package dev.toolgate.reply;

import static dev.toolgate.testing.Rules.NOTICE;
import static dev.toolgate.testing.Rules.contains;
import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.house;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Policy;
import dev.toolgate.spi.Outcome;
import dev.toolgate.testing.Answer;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.Fuzzer;
import dev.toolgate.testing.Heard;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.wire.Framing;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.FieldSource;

/** The laws of {@link ReplyGateLawsTest}, for binary streams. Each denied call is made of tildes. */
@ParameterizedClass(name = "{0}")
@FieldSource("BINARY")
class BedrockFramesTest {
    static final List<Dialect> BINARY = List.of(Dialects.INVOKE, Dialects.CONVERSE);
    private static final Policy POLICY = house(deny("bash", contains("command", "~~~")));
    private static final Call DENIED = Call.bash("~".repeat(20));
    private static final Call ALLOWED = Call.bash("ls größe 🙂");

    @AutoClose
    private final ScriptedProvider provider = new ScriptedProvider();

    private final Random random = new Random(1);

    @Parameter
    Dialect dialect;

    @Test
    void anySplitGivesTheSameReplyAndAnyEndLeaksNothing() {
        for (int round = 0; round < 200; round++) {
            Call[] calls = Stream.generate(() -> random.nextBoolean() ? DENIED : ALLOWED)
                    .limit(random.nextInt(4))
                    .toArray(Call[]::new);
            byte[] reply = dialect.reply(true, "Grüße", calls).bytes();
            GateRun atOnce = run(List.of(reply));
            GateRun inPieces = run(Fuzzer.pieces(reply));
            GateRun cut = run(List.of(Arrays.copyOf(reply, random.nextInt(reply.length))));

            assertThat(inPieces.bytes()).isEqualTo(atOnce.bytes());
            assertThat(inPieces.outcomes)
                    .isEqualTo(Stream.of(calls)
                            .map(call -> call.equals(DENIED) ? Outcome.BLOCKED : Outcome.ALLOWED)
                            .toList());
            assertThat(dialect.legible(atOnce.sent() + cut.sent())).doesNotContain("~~~");
            if (!List.of(calls).contains(DENIED)) assertThat(atOnce.bytes()).isEqualTo(reply);
        }
    }

    @Test
    void aFlippedBitEndsTheReply() {
        for (int round = 0; round < 200; round++) {
            byte[] reply = dialect.reply(true, "Hi.", DENIED).bytes();
            reply[1 + random.nextInt(reply.length - 1)] ^= (byte) (1 << random.nextInt(8));

            GateRun run = run(List.of(reply));

            assertThat(run.failure).isEqualTo(Reason.UPSTREAM_UNREADABLE);
            assertThat(dialect.legible(run.sent())).doesNotContain("~~~");
        }
    }

    @Test
    void textIsNotHeldAndKeepAlivesLeaveTheSdkWithTheSameReply() {
        GateRun run = new GateRun(dialect, POLICY);
        Answer answer = dialect.reply(true, "Early.", DENIED, ALLOWED);
        for (byte[] frame : answer.chunks()) {
            int before = run.bytes().length;
            run.gate.keepAlive(dialect.equals(Dialects.INVOKE) ? Framing.CHUNKS : Framing.EVENTS);
            assertThat(run.bytes().length).isGreaterThan(before);
            run.gate.data(frame);
            if (dialect.legible(new String(frame, java.nio.charset.StandardCharsets.UTF_8))
                    .contains("Early.")) assertThat(dialect.legible(run.sent())).contains("Early.");
        }
        provider.answers(answer.withChunks(List.of(run.end().bytes())));

        Heard heard = dialect.ask(provider.url(), true);

        assertThat(heard.text()).startsWith("Early.").endsWith(NOTICE);
        assertThat(heard.calls()).containsExactly(ALLOWED);
    }

    private GateRun run(List<byte[]> pieces) {
        GateRun run = new GateRun(dialect, POLICY);
        pieces.forEach(run.gate::data);
        return run.end();
    }
}
