package dev.toolgate.wire;

import dev.toolgate.json.Json;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a reply's JSON values are laid out. Formats read and write frames, and know nothing of this. */
public enum Framing {
    /** One object. */
    WHOLE(bytes -> null, (frame, newline) -> Json.bytes(frame.json())),
    /** Server-sent events. */
    SSE(SseSplitter::new, SseSplitter::encode),
    /** A list that is streamed item by item, as Gemini does without alt=sse. */
    ARRAY(ArraySplitter::new, (frame, newline) -> Json.bytes(frame.json())),
    /** AWS's binary event stream, with each event's name in its header, as Converse sends it. */
    EVENTS(bytes -> new EventStream(bytes, false), (frame, newline) -> EventStream.encode(frame, false)),
    /** The same, with each event encoded inside a {@code chunk}, as Invoke sends it. */
    CHUNKS(bytes -> new EventStream(bytes, true), (frame, newline) -> EventStream.encode(frame, true));

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    final Function<Bytes, FrameReader.@Nullable Splitter> splitter;

    /** Writes a frame that was changed, given the line ending that the reply uses. */
    @SuppressWarnings("ImmutableEnumChecker")
    final BiFunction<Frame, String, byte[]> encoder;

    Framing(Function<Bytes, FrameReader.@Nullable Splitter> splitter, BiFunction<Frame, String, byte[]> encoder) {
        this.splitter = splitter;
        this.encoder = encoder;
    }

    /** By a reply's first byte that is not white space. */
    static Framing beginningWith(byte first) {
        return first == '{' ? WHOLE : first == '[' ? ARRAY : SSE;
    }

    /** What a reply's headers say, for want of its first bytes. */
    public static Framing announcedBy(@Nullable String contentType, @Nullable Framing binary) {
        return binary != null && contentType != null && contentType.contains("vnd.amazon.eventstream")
                ? binary
                : announcedBy(contentType);
    }

    public static Framing announcedBy(@Nullable String contentType) {
        return contentType != null && contentType.regionMatches(true, 0, "text/event-stream", 0, 17) ? SSE : WHOLE;
    }

    public boolean isStream() {
        return this != WHOLE;
    }
}
