package dev.toolgate.policy;

/** An exception: calls that its rule does not match. Later rules and policies still judge them. */
public record Exemption(CallFilter calls, Limits limits) {
    Truth describes(JudgedCall call, String agent) {
        Truth covered = limits.hasEnded(call.situation().now())
                ? Truth.FALSE
                : limits.agents().matches(agent);
        return covered == Truth.FALSE ? covered : covered.and(calls.matches(call));
    }
}
