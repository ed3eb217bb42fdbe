package dev.toolgate.wire;

import org.jspecify.annotations.Nullable;

/** The numbered blocks that a client has been given, over all attempts, and what became of this attempt's calls. */
public final class WrittenBlocks {
    private int count;
    private int offset;
    private boolean refusedAny;
    private boolean survivedAny;

    /** What this attempt's indexes are moved by. */
    public int offset() {
        return offset;
    }

    /** Counts the blocks that came with a message's start. */
    public void add(int blocks) {
        count += blocks;
    }

    /** Gives a block's event the index that the client knows it by, and returns that. */
    public int renumber(Frame frame, String field) {
        int index = frame.json().path(field).asInt() + offset;
        count = Math.max(count, index + 1);
        if (offset > 0) {
            frame.json().put(field, index);
            frame.markChanged();
        }
        return index;
    }

    /** Notes the call's verdict, and gives its refusal. */
    public @Nullable String verdict(WireCall call) {
        if (call.refusal() == null) survivedAny = true;
        else refusedAny = true;
        return call.refusal();
    }

    public boolean allRefused() {
        return refusedAny && !survivedAny;
    }

    public void nextAttempt() {
        offset = count;
        refusedAny = false;
        survivedAny = false;
    }
}
