package dev.toolgate.snapshot;

import dev.toolgate.policy.Evaluator;

/** One set of policies, agents and calls, apart from all others. */
public record Tenant(String name, boolean observe, Evaluator evaluator, VerifierSetup verifier) {
    /** The tenant of callers without a key. */
    public static final String DEFAULT = "default";
}
