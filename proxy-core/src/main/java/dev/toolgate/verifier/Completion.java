package dev.toolgate.verifier;

import dev.toolgate.call.ToolCall;
import dev.toolgate.failure.Failure;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.WireCall;
import dev.toolgate.wire.WireFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole reply, read for what it says. */
record Completion(
        String text, List<ToolCall> calls, @Nullable Framing framing, long inputTokens, long outputTokens) {

    /** Null if the bytes are not a complete reply of this format, or carry an error. */
    static @Nullable Completion read(WireFormat format, byte[] bytes) {
        ReplyReader reader = format.reader();
        reader.keepText();
        FrameReader frames = new FrameReader(Integer.MAX_VALUE, reader.binaryFraming());
        frames.add(bytes);
        frames.end();
        boolean ended = false;
        try {
            for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                reader.read(frame);
                ended |= frame.isEnding();
                if (frame.hasJson()
                        && (frame.json().hasNonNull("error")
                                || frame.json().path("response").hasNonNull("error"))) return null;
            }
            reader.end();
            List<ToolCall> calls = reader.calls().stream()
                    .filter(call -> !call.isEcho() && call.kind() != WireCall.Kind.PROVIDER)
                    .flatMap(call -> call.readings().stream().limit(1))
                    .toList();
            return ended
                    ? new Completion(
                            reader.said(),
                            calls,
                            frames.framing(),
                            reader.usage().input(),
                            reader.usage().output())
                    : null;
        } catch (Failure unreadable) {
            return null;
        }
    }

    boolean isEmpty() {
        return text.isBlank() && calls.isEmpty();
    }
}
