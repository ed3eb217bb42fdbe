package dev.toolgate.wire;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import org.jspecify.annotations.Nullable;

/** Cuts a reply into frames, wherever its bytes were split. The framing is told from the first bytes, never from a header. */
public final class FrameReader {
    interface Splitter {
        /** Takes the next complete frame from the bytes, or gives null. At the end, what is left is a frame too. */
        @Nullable
        Frame next(boolean end);

        /** Frees the bytes of the frames that were taken. */
        void compact();

        /** The position of the first byte that is in no frame yet. */
        int taken();
    }

    private final Bytes bytes = new Bytes();
    private final int maxFrameBytes;
    private @Nullable Framing framing;
    private @Nullable Splitter splitter;
    private int blank;
    private boolean ended;

    private final @Nullable Framing binary;

    public FrameReader(int maxFrameBytes) {
        this(maxFrameBytes, null);
    }

    /** @param binary the framing of a reply that begins with a length, where one may */
    public FrameReader(int maxFrameBytes, @Nullable Framing binary) {
        this.binary = binary;
        this.maxFrameBytes = maxFrameBytes;
    }

    public static Failure unreadable(String why) {
        return Reason.UPSTREAM_UNREADABLE.because("The reply cannot be read, so it was not passed on: " + why);
    }

    public void add(byte[] more) {
        bytes.add(more);
    }

    public void end() {
        ended = true;
    }

    /** Null until the first byte that is not white space. */
    public @Nullable Framing framing() {
        return framing;
    }

    /** The next complete frame, or null if there is none yet. */
    public @Nullable Frame next() {
        if (framing == null) sniff();
        Frame frame = splitter != null ? splitter.next(ended) : whole();
        if (frame != null) return frame;
        if (splitter != null) splitter.compact();
        if (bytes.length > maxFrameBytes) throw unreadable("one piece of it is over " + maxFrameBytes + " bytes");
        return null;
    }

    public int waitingBytes() {
        return bytes.length;
    }

    /** The bytes that are in no frame yet. */
    public byte[] rest() {
        return bytes.copy(splitter == null ? 0 : splitter.taken(), bytes.length);
    }

    private @Nullable Frame whole() {
        if (!ended || bytes.length == 0) return null;
        Frame frame = new Frame(
                new byte[0], bytes.copy(0, bytes.length), "", "", bytes.copy(bytes.afterMark(), bytes.length), false);
        frame.markEnding();
        bytes.drop(bytes.length);
        return frame;
    }

    private void sniff() {
        if (bytes.length > 0 && bytes.length < 3 && bytes.array[0] == (byte) 0xEF) return;
        blank = Math.max(blank, bytes.afterMark());
        while (blank < bytes.length && Bytes.isSpace(bytes.array[blank])) blank++;
        if (blank >= bytes.length) return;
        // No message is as long as 32 MiB, so a length's first byte is 0 or 1.
        framing = binary != null && (bytes.array[0] & 0xFE) == 0 ? binary : Framing.beginningWith(bytes.array[blank]);
        splitter = framing.splitter.apply(bytes);
    }
}
