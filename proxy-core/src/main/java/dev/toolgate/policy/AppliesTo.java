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
        if (surface != null && surface != scope.surface()) return Truth.FALSE;
        Truth route = scope.surface() == Surface.LLM
                ? Truth.of(servers.isAny()).and(models.matchesAny(scope.models()))
                : Truth.of(models.isAny()).and(servers.matches(scope.server()));
        return route.and(agents.matches(scope.agent()));
    }
}
