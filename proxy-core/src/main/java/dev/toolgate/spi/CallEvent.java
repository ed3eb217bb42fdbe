package dev.toolgate.spi;

import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import java.time.Instant;
import java.util.UUID;

/** One judged call. The sink cuts the arguments to size. */
public record CallEvent(UUID id, Instant time, Context context, Origin origin, ToolCall call, Decision decision) {
    private static final EventIds IDS = new EventIds();

    public CallEvent(Instant time, Context context, Origin origin, ToolCall call, Decision decision) {
        this(IDS.next(time), time, context, origin, call, decision);
    }

    public Outcome outcome() {
        if (decision.fault()) return Outcome.ERROR;
        return switch (decision.verdict()) {
            case ALLOW -> Outcome.ALLOWED;
            case SHADOW -> Outcome.SHADOWED;
            case DENY, ASK -> Outcome.BLOCKED;
        };
    }
}
