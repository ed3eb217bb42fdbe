package dev.toolgate.app.policies;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.OneLine;
import dev.toolgate.app.web.Sentence;
import dev.toolgate.call.Fact;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Exemption;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.TextPattern;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Puts policies into plain words. Templates reach it as {@code @ruleSentences}. */
@Component
public class RuleSentences {
    private static final int MAX_LISTED = 6;

    /** A rule as it reads: "Deny", then "bash when command contains rm -rf". */
    public record Line(String id, Action action, String verb, Sentence rest) {}

    public Line rule(Rule rule) {
        Sentence rest = conditions(rule.when(), tool(rule));
        if (rule.limits().until() != null)
            rest.words((hasEnded(rule.limits()) ? ", ended " : ", until ")
                    + rule.limits().until());
        return new Line(rule.id(), rule.action(), verb(rule.action()), rest);
    }

    /** All that a rule asks of the tool and the agent. */
    public Sentence tool(Rule rule) {
        return subject(rule.calls(), rule.limits(), new Sentence());
    }

    /** Follows the word "Except". */
    public Sentence exception(Exemption exception) {
        return conditions(exception.calls().when(), subject(exception.calls(), exception.limits(), new Sentence()));
    }

    public boolean hasEnded(Limits limits) {
        return limits.hasEnded(Instant.now());
    }

    static String noun(Fact fact) {
        return switch (fact) {
            case COMMANDS -> "command";
            case READS -> "path it reads";
            case WRITES -> "path it writes";
            case PATHS -> "path it touches";
            case HOSTS -> "host it contacts";
        };
    }

    private static Sentence subject(CallFilter calls, Limits limits, Sentence into) {
        List<String> kinds = calls.kinds().stream().sorted().map(StoredText::of).toList();
        if (!calls.tool().isAny())
            into.pattern(calls.tool()).words(kinds.isEmpty() ? "" : " of kind " + String.join(" or ", kinds));
        else if (!kinds.isEmpty()) list(kinds, " or ", into.words("any tool of kind "));
        else into.words(calls.when().stream().anyMatch(Condition.OnFact.class::isInstance) ? "any call" : "any tool");
        if (!calls.type().isAny()) into.words(" of type ").pattern(calls.type());
        return limits.agents().isAny() ? into : into.words(" by ").pattern(limits.agents());
    }

    private static Sentence conditions(List<Condition> when, Sentence into) {
        ConditionForm.Lead before = null;
        for (Condition condition : when) {
            ConditionForm shown = ConditionForm.of(condition);
            boolean runsOn = before == ConditionForm.Lead.WHEN && shown.lead() == before;
            into.words(before == null ? " " : " and ")
                    .words(runsOn ? "" : shown.lead().words() + " ");
            condition(shown, into);
            before = shown.lead();
        }
        return into;
    }

    /** A long list is cut short: the editor has all of it. */
    private static void list(List<String> items, String last, Sentence into) {
        int shown = items.size() > MAX_LISTED ? MAX_LISTED - 2 : items.size();
        for (int i = 0; i < shown; i++)
            into.words(i == 0 ? "" : i == items.size() - 1 ? last : ", ").code(items.get(i));
        if (shown < items.size()) into.words(last + (items.size() - shown) + " more");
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

    /** Such as "API keys, private keys". */
    public String masks(Policy policy) {
        return GuardKinds.of(ConditionKind.SENSITIVE).stream()
                .filter(kind -> policy.maskResults().contains(SensitiveKind.valueOf(kind.value())))
                .map(Choice::label)
                .collect(joining(", "));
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
        JsonNode exact = shown.check() == ConditionKind.ARGUMENTS_ARE ? Json.tryRead(shown.value()) : null;
        if (exact != null) {
            exactly(exact, into);
            return;
        }
        if (shown.fact() != null) into.words((shown.lead().every() ? "" : "a ") + noun(shown.fact()) + " ");
        else if (shown.argument().equals("*")) into.words(shown.lead().every() ? "argument " : "any argument ");
        else if (!shown.argument().isEmpty()) into.code(shown.argument()).words(" ");
        into.words(
                shown.fact() == null
                        ? shown.check().words()
                        : shown.check().words().replaceFirst("a (dangerous) command|a path ", "$1"));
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
                if (!shown.items().isEmpty()) list(shown.items(), " or ", into.words(", but for deletions in "));
            }
            case LIST ->
                list(shown.items(), shown.check() == ConditionKind.PATH_OUTSIDE ? " and " : " or ", into.words(" "));
            case CALLS -> {
                otherCall(shown.earlier(), into.words(" a call"));
                if (!shown.clearing().isBlank()) otherCall(shown.clearing(), into.words(", with no call since"));
            }
            case RATE -> into.words(" " + shown.value() + " within " + shown.within());
        }
    }

    private static void exactly(JsonNode arguments, Sentence into) {
        if (arguments.isEmpty()) into.words("it has no arguments");
        String joint = "";
        for (Map.Entry<String, JsonNode> field : arguments.properties()) {
            JsonNode value = field.getValue();
            String text = ShownArguments.visible(value.isTextual() ? value.asText() : value.toString());
            into.words(joint)
                    .code(ShownArguments.visible(field.getKey()))
                    .words(" is just ")
                    .code(text.length() > 200 ? text.substring(0, 200) + "…" : text);
            joint = " and ";
        }
    }

    private static void otherCall(CallsForm form, Sentence into) {
        CallFilter calls = form.toFilter(new FieldErrors());
        if (!calls.tool().isAny()) into.words(" of ").pattern(calls.tool());
        if (!calls.kinds().isEmpty())
            list(calls.kinds().stream().sorted().map(StoredText::of).toList(), " or ", into.words(" of kind "));
        if (!calls.type().isAny()) into.words(" of type ").pattern(calls.type());
        for (int i = 0; i < form.when().size(); i++) {
            ConditionForm.Lead lead = form.when().get(i).lead();
            condition(
                    form.when().get(i),
                    into.words((i == 0 ? " (" : " and ") + lead.words().replace("when", "where") + " "));
        }
        if (!form.when().isEmpty()) into.words(")");
    }
}
