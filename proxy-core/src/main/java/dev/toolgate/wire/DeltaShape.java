package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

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
        byte[] in = frame.payload();
        if (in.length <= opening.length || !Arrays.equals(in, 0, opening.length, opening, 0, opening.length))
            return null;
        byte[] text = new byte[in.length - opening.length];
        int length = 0;
        int at = opening.length;
        for (; at < in.length - 1 && in[at] != '"'; at++) {
            byte next = in[at];
            if (next < ' ') return null;
            if (next == '\\') next = unescaped(in[++at]);
            if (next == 0) return null;
            text[length++] = next;
        }
        if (at == in.length || in[at] != '"') return null;
        int open = depth;
        for (at++; at < in.length; at++) {
            if (in[at] == '}') open--;
            else if (in[at] != ' ') return null;
        }
        return open == 0 ? new String(text, 0, length, ISO_8859_1) : null;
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
