package dev.toolgate.app.workbench.review;

import java.time.Instant;

/** An operator's judgement of a call. */
record Mark(Kind kind, String note, String actor, Instant time) {
    enum Kind {
        RIGHTLY_BLOCKED,
        FALSE_ALARM
    }
}
