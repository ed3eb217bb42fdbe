package dev.toolgate.app.workbench.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Asks the evaluator about recorded calls, and remembers its answers. Where it {@linkplain Evaluator#remembers remembers},
 * they must come oldest first. For one thread.
 */
final class Rejudge {
    private static final int MAX_REMEMBERED = 10_000;
    private static final int MAX_REMEMBERED_CHARS = 1_000;
    private static final Arguments UNKNOWN = Arguments.unknown("");

    /** What is left of a call's arguments in its record. */
    enum Kept {
        WHOLE,
        /** They could not be read when the call was made either. */
        UNREADABLE,
        /** From a script, where a value may be a variable. */
        SCRIPTED,
        MASKED,
        CUT
    }

    record Target(Scope scope, Tool tool) {}

    private record Call(Target target, Kept kept, String arguments, String folder, Past past) {}

    /** @param decision null where it hangs on what the record lacks */
    private record Answer(@Nullable Decision decision, List<Past.Mark> marks) {}

    private final Evaluator evaluator;
    /** A replay asks what the policies would do from now on, so a rule that has ended plays no part. */
    private final Instant now = Instant.now();

    private final Map<Target, Boolean> readsArguments = new HashMap<>();
    private final Map<Call, Answer> answers = new HashMap<>();
    private final Pasts pasts = new Pasts();

    Rejudge(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    /** Empty where the verdict hangs on what the record lacks: lost arguments, or the count of earlier calls. */
    Optional<Decision> decide(CallCursor.Row row) {
        Target target = row.target();
        if (readsArguments.size() >= MAX_REMEMBERED) readsArguments.clear();
        if (answers.size() >= MAX_REMEMBERED) answers.clear();
        Call call = evaluator.remembers() || readsArguments.computeIfAbsent(target, this::anyRuleReads)
                ? new Call(
                        target,
                        row.kept(),
                        row.arguments(),
                        row.folder(),
                        evaluator.remembers() ? pasts.before(row) : Past.NONE)
                : new Call(target, Kept.WHOLE, "", "", Past.NONE);
        Answer answer = call.arguments().length() > MAX_REMEMBERED_CHARS
                ? judge(call)
                : answers.computeIfAbsent(call, this::judge);
        // A call that would be asked about is taken as approved.
        boolean ran = (answer.decision() == null || row.skipped())
                ? row.verdict().letsThrough()
                : answer.decision().verdict() != Verdict.DENY;
        if (ran) pasts.add(row, answer.marks());
        return Optional.ofNullable(answer.decision());
    }

    private boolean anyRuleReads(Target target) {
        return evaluator
                .explain(target.scope(), new ToolCall(target.tool(), UNKNOWN), Situation.NONE)
                .policies()
                .stream()
                .flatMap(policy -> policy.rules().stream())
                .anyMatch(step -> !step.rule().calls().kinds().isEmpty()
                        || (step.tool() != Truth.FALSE
                                && step.rule()
                                        .allConditions()
                                        .anyMatch(condition -> !(condition instanceof Condition.CallsAbove))));
    }

    private Answer judge(Call recorded) {
        Scope scope = recorded.target().scope();
        var call = new ToolCall(recorded.target().tool(), arguments(recorded));
        var counted = new AtomicBoolean();
        Situation situation = Situation.at(now, recorded.folder()).after(recorded.past());
        Evaluator.Judged judged = evaluator.judge(scope, call, situation.counting(window -> {
            counted.set(true);
            return 0;
        }));
        boolean lost = recorded.kept() == Kept.CUT || recorded.kept() == Kept.MASKED;
        boolean open = (lost || counted.get())
                && PossibleVerdicts.differ(
                        evaluator.explain(scope, call, situation),
                        evaluator.defaults().on(scope.surface()),
                        lost);
        return new Answer(open ? null : judged.decision(), judged.marks());
    }

    private static Arguments arguments(Call call) {
        return switch (call.kept()) {
            case WHOLE -> Arguments.parse(call.arguments());
            case UNREADABLE, CUT -> UNKNOWN;
            case SCRIPTED, MASKED ->
                new Arguments(withUnknowns(Arguments.parse(call.arguments()).tree()), null);
        };
    }

    /** Only the values that were masked, or were variables, are unknown: a rule on another param is still judged. */
    private static JsonNode withUnknowns(JsonNode node) {
        if (node.isArray())
            return Json.array()
                    .addAll(node.valueStream().map(Rejudge::withUnknowns).toList());
        if (node.isObject()) {
            if (node.propertyStream().anyMatch(field -> Secrets.holdsMask(field.getKey())))
                return Arguments.UNKNOWN_VALUE;
            ObjectNode object = Json.object();
            node.forEachEntry((key, value) -> object.set(key, withUnknowns(value)));
            return object;
        }
        String text = node.asText();
        return Secrets.holdsMask(text) || text.equals(Arguments.UNKNOWN_VALUE.asText())
                ? Arguments.UNKNOWN_VALUE
                : node;
    }
}
