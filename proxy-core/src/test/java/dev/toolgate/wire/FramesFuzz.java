package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.failure.Failure;
import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Any bytes are cut into the same frames however they arrive, none is lost, and an event's data is never overlooked. */
public final class FramesFuzz implements FuzzTarget {
    private static final Pattern DATA = Pattern.compile("(?d)(?:^|[\r\n])data:[^\r\n]*\\{");

    @Override
    public List<byte[]> seeds() {
        return Fuzzer.utf8(
                "\uFEFFid: 1\r\nevent: a\r\ndata: {\"a\":\r\ndata: \"ü\"}\r\n\r\n: hi\n\nretry: 5\rdata:{}\r\rdata: [DONE]\n\n",
                "data: {}\n\n{\"error\":\n{}}\n",
                " [{\"a\":\"}\\\"\"} ,\r\n{\"b\":{}}]\n",
                "\n{\"choices\":[]}");
    }

    @Override
    public void check(byte[] input) {
        assertThat(read(Fuzzer.pieces(input), input)).isEqualTo(read(List.of(input), input));
    }

    private static List<String> read(List<byte[]> pieces, byte[] input) {
        FrameReader reader = new FrameReader(1 << 20);
        List<Frame> frames = new ArrayList<>();
        try {
            for (int i = 0; i <= pieces.size(); i++) {
                if (i < pieces.size()) reader.add(pieces.get(i));
                else reader.end();
                for (Frame frame = reader.next(); frame != null; frame = reader.next()) frames.add(frame);
            }
        } catch (Failure unreadable) {
            return List.of(unreadable.getMessage());
        }
        FrameWriter again = new FrameWriter(Framing.WHOLE);
        frames.forEach(again::writeUnread);
        assertThat(new String(again.take(), ISO_8859_1)).isEqualTo(new String(input, ISO_8859_1));
        for (Frame frame : frames) {
            if (!frame.hasJson()) assertThat(new String(frame.raw, ISO_8859_1)).doesNotContainPattern(DATA);
        }
        return frames.stream()
                .filter(frame -> frame.hasJson() || frame.isTerminator())
                .map(FramesFuzz::describe)
                .toList();
    }

    private static String describe(Frame frame) {
        try {
            return frame.id + " " + frame.event + " " + (frame.hasJson() ? frame.json() : "end");
        } catch (Failure unreadable) {
            return unreadable.getMessage();
        }
    }
}
