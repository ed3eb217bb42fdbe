package dev.toolgate.spi;

import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import java.time.Instant;

/** One judged call. The sink cuts the arguments to size. */
public record CallEvent(Instant time, Context context, Origin origin, ToolCall call, Decision decision) {
    public Outcome outcome() {
        if (decision.fault()) return Outcome.ERROR;
        return switch (decision.verdict()) {
            case ALLOW -> Outcome.ALLOWED;
            case SHADOW -> Outcome.SHADOWED;
            case DENY, ASK -> Outcome.BLOCKED;
        };
    }
}
