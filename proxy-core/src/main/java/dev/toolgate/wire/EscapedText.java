package dev.toolgate.wire;

import java.util.Arrays;

/**
 * Crosses JSON text whose only escapes are quotes and line feeds, with no branch for each: code is full of them. A block's
 * bytes are each held against the one before, in a loop that the JVM turns into vector instructions.
 */
final class EscapedText {
    /** The loop's first and last bytes are taken one by one, so a block is as long as the nearest cache allows. */
    static final int BLOCK = 8192;

    private static final byte[] NONE = new byte[BLOCK];

    private final byte[] in;
    // Copies, since only a loop with one index into all its arrays is turned so.
    private final byte[] bytes;
    /** First the byte before each, and then whether it is a stop. */
    private final byte[] stops;

    private int start;
    private int end;

    EscapedText(byte[] in) {
        this.in = in;
        this.bytes = new byte[Math.min(BLOCK, in.length)];
        this.stops = new byte[bytes.length];
    }

    /**
     * The position of the next closing quote, control character or other escape.
     *
     * @param from inside a string, not before an earlier one, and not just after a backslash
     */
    int nextStop(int from) {
        for (int at = from; at < in.length; at = end) {
            if (at >= end) load(at);
            int found = Arrays.mismatch(stops, at - start, end - start, NONE, at - start, end - start);
            if (found >= 0) return in[at + found - 1] == '\\' ? at + found - 1 : at + found;
        }
        return in.length;
    }

    private void load(int from) {
        start = from;
        end = from + Math.min(bytes.length, in.length - from);
        System.arraycopy(in, start, bytes, 0, end - start);
        System.arraycopy(in, start - 1, stops, 0, end - start);
        mark(bytes, stops, end - start);
    }

    private static void mark(byte[] bytes, byte[] stops, int length) {
        for (int i = 0; i < length; i++) {
            int b = bytes[i];
            // Bit 7 of x | -x says that x is not zero.
            int noQuote = (b ^ '"') | -(b ^ '"');
            int noLetter = (b ^ 'n') | -(b ^ 'n');
            int bare = (stops[i] ^ '\\') | -(stops[i] ^ '\\');
            stops[i] = (byte) (((~bare & noQuote & noLetter) | (bare & ~noQuote) | ((b - ' ') & ~b)) & 0x80);
        }
    }
}
