package dev.toolgate.testing;

import dev.toolgate.call.ParamPath;
import dev.toolgate.call.ToolKind;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Short ways to write rules in a test. */
public final class Rules {
    public static final String NOTICE = "Not in this house.";

    private Rules() {}

    public static Rule rule(Action action, String tool, Condition... when) {
        return new Rule(
                action.name().toLowerCase(Locale.ROOT) + "-" + tool,
                TextPattern.glob(tool),
                TextPattern.ANY,
                List.of(when),
                action);
    }

    public static Rule deny(String tool, Condition... when) {
        return rule(Action.DENY, tool, when);
    }

    public static Condition when(String param, ValueTest test) {
        return new Condition.OnParam(new ParamPath(param), test, false, false);
    }

    public static Condition contains(String param, String text) {
        return when(param, new ValueTest.Contains(text));
    }

    public static CallFilter ofKind(ToolKind kind) {
        return new CallFilter(TextPattern.ANY, TextPattern.ANY, Set.of(kind), List.of());
    }

    public static Policy masking(SensitiveKind... kinds) {
        return new Policy(
                "masks",
                Policy.Mode.ENFORCE,
                0,
                AppliesTo.EVERYTHING,
                List.of(),
                Action.NEXT,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of(kinds));
    }

    /** The policy "house", whose message is {@link #NOTICE}. */
    public static Policy house(Rule... rules) {
        return house(Policy.Definitions.STRIP, Policy.OnBlock.REWRITE, rules);
    }

    public static Policy house(Policy.Definitions definitions, Policy.OnBlock onBlock, Rule... rules) {
        return new Policy(
                "house",
                Policy.Mode.ENFORCE,
                0,
                AppliesTo.EVERYTHING,
                List.of(rules),
                Action.NEXT,
                definitions,
                onBlock,
                NOTICE,
                List.of(),
                Set.of());
    }
}
