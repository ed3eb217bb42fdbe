package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Turns frames back into bytes, in the reply's own framing. */
public final class FrameWriter {
    private final Framing framing;
    private final List<byte[]> pending = new ArrayList<>();
    private int pendingBytes;
    private boolean listOpened;
    private boolean afterCr;
    private String newline = "\n";

    public FrameWriter(Framing framing) {
        this.framing = framing;
    }

    public Framing framing() {
        return framing;
    }

    public void write(Frame frame) {
        if (framing == Framing.ARRAY) separate(frame);
        if (frame.isLateLineFeed() && !afterCr) return;
        if (frame.raw.length > 3
                && (frame.raw[frame.raw.length - 2] == '\r' || frame.raw[frame.raw.length - 1] == '\r'))
            newline = "\r\n";
        add(frame.isChanged() ? framing.encoder.apply(frame, newline) : frame.raw);
    }

    /** Writes the frame as it came, whatever was done to its tree. */
    public void writeUnread(Frame frame) {
        add(frame.lead);
        add(frame.raw);
    }

    public void writeUnread(byte[] bytes) {
        add(bytes);
    }

    /** Ends a streamed list early. Other framings need no ending. */
    public void closeList() {
        if (framing == Framing.ARRAY) add("]");
    }

    /** What was written since the last call. */
    public byte[] take() {
        byte[] all = pending.size() == 1 ? pending.get(0) : joinPending();
        pending.clear();
        pendingBytes = 0;
        return all;
    }

    private byte[] joinPending() {
        ByteBuffer all = ByteBuffer.allocate(pendingBytes);
        pending.forEach(all::put);
        return all.array();
    }

    /** Keeps the provider's own bracket or comma, unless a dropped or added item has made it the wrong one. */
    private void separate(Frame frame) {
        if (!frame.hasJson() && !frame.isTerminator()) return;
        String wanted = !listOpened ? "[" : frame.isTerminator() ? "" : ",";
        listOpened = true;
        if (new String(frame.lead, UTF_8).replace("\uFEFF", "").strip().equals(wanted)) add(frame.lead);
        else add(wanted);
    }

    private void add(String text) {
        add(text.getBytes(UTF_8));
    }

    private void add(byte[] bytes) {
        pending.add(bytes);
        pendingBytes += bytes.length;
        if (bytes.length > 0) afterCr = bytes[bytes.length - 1] == '\r';
    }
}
