package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.reply.GateRun;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import dev.toolgate.testing.Rules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The four formats' filters. An input picks a protocol case and damages it, since bytes at random are hardly ever JSON.
 * Nothing may fail but the reply, a client must find no denied call nor any piece of one, and how the bytes are split
 * must not matter.
 */
public final class RepliesFuzz implements FuzzTarget {
    private record Sample(Dialect dialect, Framing framing, List<JsonNode> events) {}

    private static final Rule[] SOME = {Rules.deny("bash"), Rules.deny("sh", Rules.contains("*", "rm -rf"))};
    private static final Rule[] ALL = {Rules.deny("*")};

    private final List<Sample> samples = new ArrayList<>();

    public RepliesFuzz() {
        for (Dialect dialect : Dialects.ALL) {
            for (ProtocolCase given : ProtocolCase.read(dialect.toString().toLowerCase(Locale.ROOT))
                    .values()) {
                if (given.whole() != null && given.whole().isObject())
                    add(dialect, Framing.WHOLE, List.of(given.whole()));
                add(dialect, Framing.SSE, given.stream());
                add(dialect, Framing.ARRAY, given.array());
            }
        }
    }

    private void add(Dialect dialect, Framing framing, List<JsonNode> events) {
        if (!events.isEmpty())
            samples.add(new Sample(
                    dialect,
                    framing,
                    events.stream()
                            .map(event -> event.isTextual() ? event : Envelopes.complete(dialect, event))
                            .toList()));
    }

    @Override
    public List<byte[]> seeds() {
        Random random = new Random(1);
        return IntStream.range(0, samples.size())
                .mapToObj(i -> {
                    byte[] seed = new byte[2 + 2 * Damage.BYTES];
                    random.nextBytes(seed);
                    seed[0] = (byte) i;
                    return seed;
                })
                .toList();
    }

    @Override
    public void check(byte[] input) {
        if (input.length < 2) return;
        Sample sample = samples.get((input[0] & 0xFF) % samples.size());
        boolean denyAll = (input[1] & 1) == 1;
        Policy policy = Rules.house(
                Policy.Definitions.STRIP,
                List.of(Policy.OnBlock.values()).get((input[1] >> 1 & 3) % 3),
                denyAll ? ALL : SOME);
        String newline = List.of("\n", "\n", "\r\n", "\r").get(input[1] >> 3 & 3);
        String reply = framed(
                        sample.framing(), Damage.apply(sample.events(), Arrays.copyOfRange(input, 2, input.length)))
                .replace("\n", newline);
        byte[] bytes = reply.getBytes(UTF_8);

        GateRun atOnce = run(sample.dialect(), policy, List.of(bytes));
        GateRun inPieces = run(sample.dialect(), policy, Fuzzer.pieces(bytes));
        String about = sample.dialect() + ", " + policy.onBlock() + (denyAll ? ", all denied" : "") + ", given:\n"
                + reply + "\nsent:\n" + atOnce.sent();
        assertThat(atOnce.failure)
                .as("%s", about)
                .isNotEqualTo(Reason.INTERNAL_ERROR)
                .isEqualTo(inPieces.failure);
        assertThat(inPieces.outcomes).as("%s", about).isEqualTo(atOnce.outcomes);
        assertThat(inPieces.sent()).as("%s", about).isEqualTo(atOnce.sent());
        List<Call> calls = NaiveClient.calls(sample.dialect(), atOnce.sent());
        assertThat(calls).as("%s", about).noneMatch(call -> denyAll || isDenied(call));
    }

    private static boolean isDenied(Call call) {
        JsonNode arguments = Json.tryRead(call.arguments());
        boolean runnable = arguments != null || call.arguments().isEmpty();
        return (call.name().equals("bash") && runnable)
                || (call.name().equals("sh")
                        && arguments != null
                        && arguments
                                .valueStream()
                                .anyMatch(value -> value.asText().contains("rm -rf")));
    }

    /** A model that is asked again gives the same reply. */
    private static GateRun run(Dialect dialect, Policy policy, List<byte[]> pieces) {
        GateRun run = new GateRun(dialect, policy);
        for (int attempt = 0; attempt <= run.retries; attempt++) {
            pieces.forEach(run.gate::data);
            run.end();
        }
        return run;
    }

    private static String framed(Framing framing, List<JsonNode> events) {
        return switch (framing) {
            case WHOLE -> events.get(0).toString();
            case ARRAY -> events.stream().map(JsonNode::toString).collect(Collectors.joining(",\n", "[", "]"));
            case EVENTS, CHUNKS -> throw new IllegalArgumentException("BedrockFuzz has the binary framings");
            case SSE ->
                events.stream()
                        .map(event -> event.isTextual() ? event.asText() : Dialect.event(event))
                        .collect(Collectors.joining());
        };
    }
}
