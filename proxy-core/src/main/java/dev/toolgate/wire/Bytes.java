package dev.toolgate.wire;

import java.util.Arrays;

/** A growing run of bytes that is read in place and consumed from the front. */
final class Bytes {
    private static final byte[] NONE = new byte[0];

    byte[] array = NONE;
    int length;

    static boolean isSpace(byte b) {
        return b == ' ' || b == '\n' || b == '\r' || b == '\t';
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
