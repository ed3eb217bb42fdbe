package dev.toolgate.app.policies;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.ValueTest;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Turns a recorded call into a rule that blocks it, or a saved test. Templates reach it as {@code @callDrafts}. */
@Service
public class CallDrafts {
    /** Takes what belongs to no other policy, because the defaults decided. */
    private static final String SPARE = "reviewed-calls";

    private static final Pattern NAMEABLE = Pattern.compile("[^.\\[\\]*\\s\\p{C}]+");

    /**
     * A policy with one rule added or changed, not saved.
     *
     * @param stored null if the policy would be new
     * @param warning says where it does more or less than was asked
     */
    public record Draft(
            @Nullable StoredPolicy stored,
            Policy policy,
            Rule rule,
            @Nullable String warning) {}

    private final PolicyService policies;
    private final FlagPolicy flags;

    private final LiveSnapshot live;

    CallDrafts(PolicyService policies, FlagPolicy flags, LiveSnapshot live) {
        this.live = live;
        this.policies = policies;
        this.flags = flags;
    }

    /** Why no rule can be drafted for the call; null if one can. */
    public @Nullable String obstacle(RecordedCall call) {
        if (flags.flags().decided(call.decision().policy(), call.decision().rule()))
            return "Toolgate's flags decided this call, and they come before every policy. Change the flags.";
        String name = call.tool().name();
        return name.isEmpty() || name.contains("*")
                ? "No rule is drafted for a tool whose name is empty or has a *, since it would match other tools."
                : null;
    }

    /** Whether the arguments on record are those that were judged. */
    public boolean isExact(RecordedCall call) {
        return exactArguments(call) != null;
    }

    /** The names of the policies that could keep the call as a test, the likeliest first. */
    public List<String> homes(RecordedCall call) {
        List<String> names = policies.list(call.context().tenant()).stream()
                .map(stored -> stored.policy().name())
                .toList();
        String decider = call.decision().policy();
        return Stream.concat(Stream.of(decider != null && names.contains(decider) ? decider : SPARE), names.stream())
                .distinct()
                .toList();
    }

    /** Puts the rule just ahead of the one that decided, so that it changes this call and little else. */
    Draft blocking(RecordedCall call) {
        String obstacle = obstacle(call);
        if (obstacle != null) throw new ResponseStatusException(HttpStatus.CONFLICT, obstacle);
        RecordedCall.Ruling ruling = call.decision();
        String tenant = call.context().tenant();
        StoredPolicy decider = policies.named(tenant, ruling.policy());
        StoredPolicy stored = decider != null ? decider : policies.named(tenant, SPARE);
        Policy policy = stored == null ? Policy.of(SPARE, List.of()) : stored.policy();

        List<Rule> rules = new ArrayList<>(policy.rules());
        List<String> ids = rules.stream().map(Rule::id).toList();
        int place = decider == null ? 0 : ruling.rule() == null ? ids.size() : Math.max(0, ids.indexOf(ruling.rule()));
        JsonNode exact = exactArguments(call);

        var rule = new Rule(
                "",
                TextPattern.glob(call.tool().name()),
                TextPattern.ANY,
                exact == null ? List.of() : catching(call, exact),
                Action.DENY);
        rules.add(place, rule);

        String warning = null;
        if (exact == null)
            warning =
                    "The call's arguments were not kept as they were judged, so the rule covers every call of this tool. Add a condition.";
        else if (rule.when().isEmpty()) warning = "The rule covers every call of this tool.";
        return new Draft(stored, policy.withRules(rules), rule, warning);
    }

    /** A block should outlast small changes, so it looks only at the argument that says what the call does. */
    private List<Condition> catching(RecordedCall call, JsonNode arguments) {
        Context from = call.context();
        ToolEntry entry = live.get()
                .tenant(from.tenant())
                .evaluator()
                .kinds()
                .entryOf(from.scope(false), new ToolCall(call.tool(), Arguments.of(arguments)));
        Stream<String> telling = Stream.of(ToolEntry.Holds.values())
                .filter(holds -> holds != ToolEntry.Holds.FOLDER)
                .flatMap(holds -> entry.holding(holds).stream())
                .map(ParamPath::text);
        return Stream.concat(telling, nameable(entry.unlabelled(arguments)))
                .filter(arguments::hasNonNull)
                .limit(1)
                .map(name -> {
                    JsonNode value = arguments.path(name);
                    boolean command = entry.holding(ToolEntry.Holds.COMMANDS).contains(new ParamPath(name))
                            && value.isTextual()
                            && !value.asText().isBlank();
                    return on(
                            name,
                            command ? new ValueTest.Contains(value.asText().strip()) : new ValueTest.Equals(value));
                })
                .toList();
    }

    private static Stream<String> nameable(JsonNode arguments) {
        return arguments
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(name ->
                        arguments.hasNonNull(name) && NAMEABLE.matcher(name).matches());
    }

    private static Condition on(String name, ValueTest test) {
        return new Condition.OnParam(new ParamPath(name), test, false, false);
    }

    /** Adds the call to a policy's saved tests, unless it is among them. Like any save, it is refused if a test fails. */
    StoredPolicy keep(String actor, RecordedCall call, String policyName, Verdict expect) {
        JsonNode arguments = exactArguments(call);
        if (arguments == null)
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT,
                    "This call cannot be a test, because its arguments were cut, masked or unreadable.");
        Context from = call.context();
        StoredPolicy stored = policies.named(from.tenant(), policyName);
        if (stored == null && !policyName.equals(SPARE))
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no policy named '" + policyName + "'.");
        Policy policy = stored == null ? Policy.of(SPARE, List.of()) : stored.policy();
        var test = new SavedTest(
                call.tool().name(),
                arguments,
                from.folder(),
                from.agent(),
                from.model(),
                from.surface().ruledAs(),
                from.server(),
                Action.valueOf(expect.name()),
                List.of());
        List<SavedTest> tests = new ArrayList<>(policy.tests());
        if (!tests.contains(test)) tests.add(test);
        return policies.save(actor, from.tenant(), stored, policy.withTests(tests));
    }

    private static @Nullable JsonNode exactArguments(RecordedCall call) {
        if (!call.argumentsReadable() || call.argumentsCut() || call.argumentsMasked()) return null;
        Arguments arguments = Arguments.parse(call.arguments());
        return arguments.readable() ? arguments.tree() : null;
    }
}
