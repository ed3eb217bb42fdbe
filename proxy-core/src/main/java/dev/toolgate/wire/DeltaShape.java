package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The exact bytes of an event that only adds a piece of text, up to that text. Nearly all of a stream is such events, and
 * one that has this shape needs no tree. Anything unusual is left to the parser.
 */
public final class DeltaShape {
    private final byte[] opening;
    private final int depth;

    /** @param opening JSON that ends with the quote that opens the last value of every object around it */
    public DeltaShape(String opening) {
        this.opening = opening.getBytes(US_ASCII);
        int braces = 0;
        for (byte b : this.opening) braces += b == '{' ? 1 : 0;
        this.depth = braces;
    }

    /** The piece of text; null if the frame has another shape, or the text is not plain ASCII. */
    public @Nullable String textOf(Frame frame) {
        byte[] in = requireNonNull(frame.payload);
        int end = frame.to;
        int from = frame.from + opening.length;
        if (from >= end || !Arrays.equals(in, frame.from, from, opening, 0, opening.length)) return null;
        boolean escaped = false;
        int at = from;
        for (; at < end - 1 && in[at] != '"'; at++) {
            if (in[at] < ' ') return null;
            if (in[at] != '\\') continue;
            if (unescaped(in[++at]) == 0) return null;
            escaped = true;
        }
        if (at == end || in[at] != '"' || !closes(in, at + 1, end)) return null;
        return escaped ? unescaped(in, from, at) : new String(in, from, at - from, ISO_8859_1);
    }

    private boolean closes(byte[] in, int from, int to) {
        int open = depth;
        for (int at = from; at < to; at++) {
            if (in[at] == '}') open--;
            else if (in[at] != ' ') return false;
        }
        return open == 0;
    }

    private static String unescaped(byte[] in, int from, int to) {
        byte[] text = new byte[to - from];
        int length = 0;
        for (int at = from; at < to; at++) text[length++] = in[at] == '\\' ? unescaped(in[++at]) : in[at];
        return new String(text, 0, length, ISO_8859_1);
    }

    private static byte unescaped(byte letter) {
        return switch (letter) {
            case '"', '\\' -> letter;
            case 'n' -> '\n';
            case 't' -> '\t';
            default -> 0;
        };
    }
}
