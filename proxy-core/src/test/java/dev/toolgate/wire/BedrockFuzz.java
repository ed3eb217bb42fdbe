package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Policy;
import dev.toolgate.reply.GateRun;
import dev.toolgate.testing.BedrockDialect;
import dev.toolgate.testing.Call;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.Dialects;
import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import dev.toolgate.testing.Rules;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import software.amazon.eventstream.Message;
import software.amazon.eventstream.MessageDecoder;

/**
 * The binary frame reader, and Converse's filter. An input is a frame's headers and payload, which get their checksums here, or else
 * damage to a sound stream. How the bytes are split must not matter, and AWS's own decoder must find no call in what is sent.
 */
public final class BedrockFuzz implements FuzzTarget {
    private static final Policy NO_CALLS = Rules.house(Rules.deny("*"));
    private static final List<JsonNode> EVENTS = events(Dialects.CONVERSE
            .reply(true, "Hi.", Call.bash("ls"), Call.bash("pwd"))
            .bytes());

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(List.of(new byte[] {2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}));
        for (int form = 0; form < 2; form++) {
            for (byte[] frame :
                    dialect(form).reply(true, "Hi.", Call.bash("ls")).chunks())
                seeds.add(ByteBuffer.allocate(frame.length - 14)
                        .put((byte) form)
                        .put(frame[7])
                        .put(frame, 12, frame.length - 16)
                        .array());
        }
        return seeds;
    }

    @Override
    public void check(byte[] input) {
        if (input.length < 2) return;
        int form = (input[0] & 0xFF) % 3;
        byte[] rest = Arrays.copyOfRange(input, 2, input.length);
        byte[] reply = form == 2 ? damaged(rest) : framed(input[1] & 0xFF, rest);

        GateRun atOnce = run(dialect(form), List.of(reply));

        assertThat(atOnce.failure).isNotEqualTo(Reason.INTERNAL_ERROR);
        assertThat(run(dialect(form), Fuzzer.pieces(reply)).bytes()).isEqualTo(atOnce.bytes());
        if (form != 2) return;
        for (JsonNode event : events(atOnce.bytes()))
            assertThat(event.at("/contentBlockStart/start/toolUse/name").asText())
                    .as("%s", events(reply))
                    .isEmpty();
    }

    private static Dialect dialect(int form) {
        return form == 0 ? Dialects.INVOKE : Dialects.CONVERSE;
    }

    private static byte[] framed(int headerBytes, byte[] content) {
        ByteBuffer frame = ByteBuffer.allocate(16 + content.length);
        frame.putInt(frame.capacity())
                .putInt(headerBytes)
                .putInt(checksum(frame))
                .put(content);
        return frame.putInt(checksum(frame)).array();
    }

    private static int checksum(ByteBuffer written) {
        var crc = new java.util.zip.CRC32();
        crc.update(written.duplicate().flip());
        return (int) crc.getValue();
    }

    private static byte[] damaged(byte[] script) {
        var reply = new ByteArrayOutputStream();
        for (JsonNode event : Damage.apply(EVENTS, script))
            event.forEachEntry((name, payload) -> reply.writeBytes(BedrockDialect.frame(name, payload)));
        return reply.toByteArray();
    }

    /** Each as an object whose one key is the event's name. */
    private static List<JsonNode> events(byte[] stream) {
        List<JsonNode> events = new ArrayList<>();
        if (stream.length == 0) return events;
        new MessageDecoder((Message message) -> {
                    var name = message.getHeaders().get(":event-type");
                    if (name != null)
                        events.add(Json.object()
                                .set(name.getString(), Json.tryRead(new String(message.getPayload(), UTF_8))));
                })
                .feed(stream);
        return events;
    }

    private static GateRun run(Dialect dialect, List<byte[]> pieces) {
        GateRun run = new GateRun(dialect, NO_CALLS);
        pieces.forEach(run.gate::data);
        return run.end();
    }
}
