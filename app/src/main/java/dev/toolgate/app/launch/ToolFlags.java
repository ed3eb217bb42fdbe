package dev.toolgate.app.launch;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code --allowed-tools}, {@code --blocked-tools} and {@code --default-policy} say. */
public record ToolFlags(List<Term> allowed, List<Term> blocked, boolean denyRest) {
    public static final String POLICY = "global";

    private static final String ALLOWED = "--allowed-tools";
    private static final String BLOCKED = "--blocked-tools";

    /** The policy as it holds on each surface, or none where the flags decide nothing. */
    public List<Policy> policies() {
        if (allowed.isEmpty() && blocked.isEmpty() && !denyRest) return List.of();
        // A flag opens no tool on MCP.
        return List.of(policy(Surface.LLM, Action.ALLOW), policy(Surface.MCP, Action.NEXT));
    }

    /** Whether a recorded decision is the flags'. A stored policy may have the same name. */
    public boolean decided(@Nullable String policy, @Nullable String rule) {
        return POLICY.equals(policy) && (rule == null ? denyRest : rule.equals(ALLOWED) || rule.equals(BLOCKED));
    }

    private Policy policy(Surface surface, Action forAllowed) {
        List<Rule> rules = new ArrayList<>();
        if (!allowed.isEmpty())
            rules.add(new Rule(ALLOWED, new TextPattern(allowed), TextPattern.ANY, List.of(), forAllowed));
        if (!blocked.isEmpty())
            rules.add(new Rule(BLOCKED, new TextPattern(blocked), TextPattern.ANY, List.of(), Action.DENY));
        return new Policy(
                POLICY,
                Policy.Mode.ENFORCE,
                0,
                new AppliesTo(TextPattern.ANY, TextPattern.ANY, TextPattern.ANY, surface),
                rules,
                denyRest ? Action.DENY : Action.NEXT,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }
}
