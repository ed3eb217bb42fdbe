package dev.toolgate.policy;

import org.jspecify.annotations.Nullable;

/**
 * The traffic that a policy is for.
 *
 * @param surface null for both
 */
public record AppliesTo(
        TextPattern models,
        TextPattern agents,
        TextPattern servers,
        @Nullable Surface surface) {
    public static final AppliesTo EVERYTHING = new AppliesTo(TextPattern.ANY, TextPattern.ANY, TextPattern.ANY, null);

    public Truth covers(Scope scope) {
        if (!mayMeet(scope.surface())) return Truth.FALSE;
        Truth route = scope.surface().toServer() ? servers.matches(scope.server()) : models.matchesAny(scope.models());
        return route.and(agents.matches(scope.agent()));
    }

    /** A policy that is limited to models meets no call to a server, and the reverse. */
    public boolean mayMeet(Surface other) {
        return (surface == null || surface.equals(other.ruledAs())) && (other.toServer() ? models : servers).isAny();
    }
}
