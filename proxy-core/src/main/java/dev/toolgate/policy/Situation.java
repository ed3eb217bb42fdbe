package dev.toolgate.policy;

import dev.toolgate.guard.path.WorkingFolder;
import java.time.Instant;

/** What the evaluator cannot see in a call itself. */
public record Situation(WorkingFolder folder, Instant now, CallCounts counts, Past past) {
    /** An agent's first call, from no known folder, before any rule has ended. */
    public static final Situation NONE = at(Instant.EPOCH, "");

    /** An agent's first call. The folder may be "". */
    public static Situation at(Instant now, String folder) {
        return new Situation(WorkingFolder.of(folder), now, window -> 0, Past.NONE);
    }

    public Situation counting(CallCounts other) {
        return new Situation(folder, now, other, past);
    }

    public Situation after(Past other) {
        return new Situation(folder, now, counts, other);
    }
}
