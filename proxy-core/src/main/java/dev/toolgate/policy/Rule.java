package dev.toolgate.policy;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolEntry;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the calls that it describes.
 *
 * @param message a template for its refusal; null for the policy's
 */
public record Rule(
        String id,
        CallFilter calls,
        Action action,
        @Nullable String message,
        Limits limits,
        List<Exemption> except) {
    public Rule {
        except = List.copyOf(except);
    }

    public Rule(String id, CallFilter calls, Action action) {
        this(id, calls, action, null, Limits.NONE, List.of());
    }

    public Rule(String id, TextPattern tool, TextPattern type, List<Condition> when, Action action) {
        this(id, new CallFilter(tool, type, Set.of(), when), action);
    }

    public TextPattern tool() {
        return calls.tool();
    }

    public TextPattern type() {
        return calls.type();
    }

    public List<Condition> when() {
        return calls.when();
    }

    public Rule withId(String other) {
        return new Rule(other, calls, action, message, limits, except);
    }

    public Rule withAction(Action other) {
        return new Rule(id, calls, other, message, limits, except);
    }

    public Rule withConditions(List<Condition> other) {
        return new Rule(id, calls.withConditions(other), action, message, limits, except);
    }

    public Rule withExceptions(List<Exemption> other) {
        return new Rule(id, calls, action, message, limits, other);
    }

    /** Its own conditions, and those of its exceptions. */
    public Stream<Condition> allConditions() {
        return Stream.concat(when().stream(), except.stream().flatMap(exception -> exception.calls().when().stream()));
    }

    /** All that it asks of the tool and the agent. */
    public Truth covers(Tool tool, ToolEntry entry, String agent) {
        return calls.covers(tool, entry).and(limits.agents().matches(agent));
    }

    /** Whether it matches every call of a tool that it covers, by this agent and at any time. */
    boolean isUnconditionalFor(String agent) {
        return when().isEmpty()
                && limits.until() == null
                && except.stream()
                        .allMatch(exception -> exception.limits().agents().matches(agent) == Truth.FALSE);
    }

    /** The rest of what it asks. An exception that cannot be told lets nothing through. */
    Truth holds(JudgedCall call, String agent) {
        Truth holds = limits.hasEnded(call.situation().now()) ? Truth.FALSE : calls.conditionsHold(call);
        return holds == Truth.FALSE || except.isEmpty()
                ? holds
                : holds.and(Truth.any(except, exception -> exception.describes(call, agent))
                        .not());
    }

    /** What this rule's conditions found in the call; null if nothing. */
    @Nullable
    String finding(JudgedCall call) {
        String inCall = null;
        String inPast = null;
        for (Condition condition : when()) {
            try {
                if (condition instanceof Condition.After) inPast = inPast != null ? inPast : condition.finding(call);
                else if (inCall == null) inCall = condition.finding(call);
            } catch (RuntimeException | StackOverflowError e) {
                return "Toolgate failed while checking the call.";
            }
        }
        return inCall == null ? inPast : inPast == null ? inCall : inCall + " " + inPast;
    }

    /** Whether it parses shell commands, which can take longer than an I/O thread should be kept. */
    boolean parses() {
        return allConditions()
                .flatMap(condition -> condition instanceof Condition.After after
                        ? after.filters().flatMap(calls -> calls.when().stream())
                        : Stream.of(condition))
                .anyMatch(condition -> condition instanceof Condition.OnFact
                        || (condition instanceof Condition.OnParam on && on.test() instanceof Guard.OnCommands));
    }
}
