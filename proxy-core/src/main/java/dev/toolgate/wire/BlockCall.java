package dev.toolgate.wire;

import dev.toolgate.call.Arguments;
import org.jspecify.annotations.Nullable;

/** A call that is a block of a message. Its input comes with the block's start, or in deltas. */
public abstract class BlockCall extends WireCall {
    private final StringBuilder deltas = new StringBuilder();
    private @Nullable Arguments parsed;

    protected BlockCall(Kind kind) {
        super(kind);
    }

    public final void add(String fragment) {
        grow(deltas, fragment);
        if (!fragment.isEmpty()) parsed = null;
    }

    /** Some hosts send input after the block's stop, so the call stays open until its input is whole or the reply ends. */
    public final void stop() {
        if (isSettled() || (!deltas.toString().isBlank() && streamed().readable())) close();
    }

    protected final boolean hasDeltas() {
        return !deltas.isEmpty();
    }

    protected final Arguments streamed() {
        if (parsed == null) parsed = Arguments.parse(deltas.toString());
        return parsed;
    }
}
