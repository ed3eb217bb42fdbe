package dev.toolgate.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing run of bytes that is read in place and consumed from the front. */
final class Bytes {
    static final long ONES = 0x0101010101010101L;
    static final long HIGHS = 0x8080808080808080L;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte[] NONE = new byte[0];

    byte[] array = NONE;
    int length;

    static boolean isSpace(byte b) {
        return b <= ' ' && (b == ' ' || b == '\n' || b == '\r' || b == '\t');
    }

    /** Eight bytes, the first of them lowest. */
    static long word(byte[] in, int at) {
        return (long) LONGS.get(in, at);
    }

    /** The position of the next CR or LF, or {@code to}. */
    static int lineEnd(byte[] in, int from, int to) {
        int at = from;
        for (; at <= to - 8; at += 8) {
            long word = word(in, at);
            long hits = (((word ^ (ONES * '\n')) - ONES) | ((word ^ (ONES * '\r')) - ONES)) & ~word & HIGHS;
            if (hits != 0) return at + (Long.numberOfTrailingZeros(hits) >>> 3);
        }
        while (at < to && in[at] != '\n' && in[at] != '\r') at++;
        return at;
    }

    /** May keep {@code more} itself, and never writes into it. */
    void add(byte[] more) {
        if (length == 0) {
            array = more;
        } else {
            if (length + more.length > array.length)
                array = Arrays.copyOf(array, Math.max(length * 2, length + more.length));
            System.arraycopy(more, 0, array, length, more.length);
        }
        length += more.length;
    }

    byte[] copy(int from, int to) {
        return from == 0 && to == array.length ? array : Arrays.copyOfRange(array, from, to);
    }

    void drop(int count) {
        if (count == 0) return;
        array = count == length ? NONE : Arrays.copyOfRange(array, count, length);
        length -= count;
    }

    /** The position after a byte-order mark at the front, if there is one. */
    int afterMark() {
        return length > 2 && array[0] == (byte) 0xEF && array[1] == (byte) 0xBB && array[2] == (byte) 0xBF ? 3 : 0;
    }
}
