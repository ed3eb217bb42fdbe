package dev.toolgate.wire;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a streamed JSON list into its objects, each with the bracket or comma before it. */
final class ArraySplitter implements FrameReader.Splitter {
    private final Bytes bytes;
    private int start;
    private int item;
    private int at;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean opened;
    private boolean closed;

    ArraySplitter(Bytes bytes) {
        this.bytes = bytes;
        this.at = bytes.afterMark();
    }

    @Override
    public @Nullable Frame next(boolean end) {
        while (at < bytes.length) {
            byte b = bytes.array[at++];
            if (inString) {
                inString = escaped || b != '"';
                escaped = !escaped && b == '\\';
            } else if (depth > 0) {
                if (b == '"') inString = true;
                else if (b == '{') depth++;
                else if (b == '}' && --depth == 0) return take(item, true, false);
            } else if (b == '{' && !closed) {
                item = at - 1;
                depth = 1;
            } else if (b == '[' && !opened) {
                opened = true;
            } else if (b == ']' && !closed) {
                closed = true;
                return take(at - 1, false, true);
            } else if (b != ',' && !Bytes.isSpace(b)) {
                throw FrameReader.unreadable("it is not a list of JSON objects");
            }
        }
        if (end && !closed) throw FrameReader.unreadable("its list is cut off");
        return closed && start < at ? take(start, false, false) : null;
    }

    @Override
    public void compact() {
        bytes.drop(start);
        item -= start;
        at -= start;
        start = 0;
    }

    @Override
    public int taken() {
        return start;
    }

    private Frame take(int from, boolean json, boolean terminator) {
        byte[] raw = Arrays.copyOfRange(bytes.array, from, at);
        Frame frame =
                new Frame(Arrays.copyOfRange(bytes.array, start, from), raw, "", "", json ? raw : null, terminator);
        start = at;
        return frame;
    }
}
