package dev.toolgate.policy;

import java.time.Duration;

/** How many calls of this tool this agent has been let through with lately, the one being judged aside. */
@FunctionalInterface
public interface CallCounts {

    long within(Duration window);
}
