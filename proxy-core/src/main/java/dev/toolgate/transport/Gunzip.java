package dev.toolgate.transport;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Unpacks gzip as it arrives, a bounded piece at a time. The JDK's streams would block on missing input. */
final class Gunzip {
    private static final int MAX_HEADER = 128 * 1024;
    private static final int TRAILER = 8;

    private final Inflater inflater = new Inflater(true);
    private ByteBuffer input = ByteBuffer.allocate(0);
    private boolean inMember;
    private int toSkip;

    void add(byte[] bytes) {
        input = ByteBuffer.allocate(input.remaining() + bytes.length)
                .put(input)
                .put(bytes)
                .flip();
    }

    /** The next piece, or null until more is added. */
    byte @Nullable [] next() throws DataFormatException {
        while (inMember || startMember()) {
            inflater.setInput(input);
            byte[] piece = new byte[32 * 1024];
            int length = inflater.inflate(piece);
            if (inflater.finished()) {
                inflater.reset();
                inMember = false;
                toSkip = TRAILER;
            }
            if (length > 0) return Arrays.copyOf(piece, length);
            if (inMember) break;
        }
        return null;
    }

    boolean isWhole() {
        return !inMember && toSkip == 0 && !input.hasRemaining();
    }

    void close() {
        inflater.end();
    }

    private boolean startMember() throws DataFormatException {
        for (; toSkip > 0 && input.hasRemaining(); toSkip--) input.get();
        if (input.remaining() < 10) return false;
        ByteBuffer header = input.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        try {
            if (header.getShort() != (short) GZIPInputStream.GZIP_MAGIC || header.get() != 8)
                throw new DataFormatException();
            int flags = header.get();
            header.get(new byte[6]);
            if ((flags & 4) != 0) header.get(new byte[header.getChar()]);
            for (int strings = Integer.bitCount(flags & 0b11000); strings > 0; ) {
                if (header.get() == 0) strings--;
            }
            if ((flags & 2) != 0) header.getShort();
        } catch (BufferUnderflowException incomplete) {
            if (input.remaining() > MAX_HEADER) throw new DataFormatException();
            return false;
        }
        input.position(header.position());
        inMember = true;
        return true;
    }
}
