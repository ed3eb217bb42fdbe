package dev.toolgate.app.policies;

import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.OneLine;
import dev.toolgate.app.web.Sentence;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.TextPattern;
import java.util.List;
import org.springframework.stereotype.Component;

/** Puts policies into plain words. Templates reach it as {@code @wording}. */
@Component
public class RuleSentences {
    /** A rule as it reads: "Deny", then "bash when command contains rm -rf". */
    public record Line(String id, Action action, String verb, Sentence rest) {}

    public Line rule(Rule rule) {
        Sentence rest = tool(rule);
        ConditionForm.Lead before = null;
        for (Condition condition : rule.when()) {
            ConditionForm shown = ConditionForm.of(condition);
            boolean runsOn = before == ConditionForm.Lead.WHEN && shown.lead() == before;
            rest.words(before == null ? " " : " and ")
                    .words(runsOn ? "" : shown.lead().words() + " ");
            condition(shown, rest);
            before = shown.lead();
        }
        return new Line(rule.id(), rule.action(), verb(rule.action()), rest);
    }

    public Sentence tool(Rule rule) {
        var tool = new Sentence();
        if (rule.tool().isAny()) tool.words("any tool");
        else tool.pattern(rule.tool());
        if (!rule.type().isAny()) tool.words(" of type ").pattern(rule.type());
        return tool;
    }

    public Sentence when(Condition condition) {
        ConditionForm shown = ConditionForm.of(condition);
        Sentence when = new Sentence().words(shown.lead().words() + " ");
        condition(shown, when);
        return when;
    }

    public Line fallback(Policy policy) {
        String calls = policy.rules().isEmpty() ? "every call" : "every other call";
        return new Line("", policy.fallback(), verb(policy.fallback()), new Sentence().words(calls));
    }

    public Sentence scope(AppliesTo to) {
        var scope = new Sentence();
        if (to.agents().isAny()) scope.words("All agents");
        else scope.words("Agents ").pattern(to.agents());
        if (!to.models().isAny()) scope.words(" · models ").pattern(to.models());
        if (!to.servers().isAny()) scope.words(" · servers ").pattern(to.servers());
        if (to.surface() != null) scope.words(to.surface().toServer() ? " · MCP only" : " · model traffic only");
        return scope;
    }

    public Sentence pattern(TextPattern pattern) {
        return new Sentence().pattern(pattern);
    }

    static String verb(Action action) {
        return switch (action) {
            case ALLOW -> "Allow";
            case DENY -> "Deny";
            case SHADOW -> "Shadow";
            case ASK -> "Ask about";
            case NEXT -> "Pass on";
        };
    }

    private static void condition(ConditionForm shown, Sentence into) {
        if (shown.param().equals("*")) into.words(shown.lead().every() ? "argument " : "any argument ");
        else if (!shown.param().isEmpty()) into.code(shown.param()).words(" ");
        into.words(shown.check().words());
        switch (shown.check().operand()) {
            case NONE -> {}
            case TEXT -> into.words(" ").code(OneLine.read(shown.value()));
            case PATTERN -> into.words(" ").pattern(shown.pattern().toPattern(new FieldErrors()));
            case KINDS -> {
                if (!shown.kinds().equals(shown.offeredKinds()))
                    into.words(" ("
                            + String.join(
                                    ", ",
                                    shown.kinds().stream().map(Choice::label).toList()) + ")");
            }
            case ROOTS -> {
                List<String> roots = shown.roots();
                for (int i = 0; i < roots.size(); i++)
                    into.words(i == 0 ? " " : " and ").code(roots.get(i));
            }
            case RATE -> into.words(" " + shown.value() + " within " + shown.within());
        }
    }
}
