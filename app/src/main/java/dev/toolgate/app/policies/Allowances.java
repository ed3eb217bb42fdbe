package dev.toolgate.app.policies;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Exemption;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Drafts <b>Allow this</b>: the least change that lifts one call's block. Templates reach it as {@code @allowances}. */
@Service
public class Allowances {
    /** Takes the calls that the tenant's defaults denied. It is asked last, so that it lifts nothing else. */
    private static final String LAST = "allowed-calls";

    private static final int LAST_PRIORITY = -1_000_000;

    /** For whom, for how long and why. */
    public record Terms(boolean everyAgent, Duration lasting, String note) {
        static final Terms STOCK = new Terms(false, Duration.ofDays(1), "");

        private static final int MAX_NOTE = 1000;

        /** From the page's form. What is left out is as stock. */
        public static Terms read(Map<String, String> fields) {
            var form = new Submitted(fields);
            String hours = form.text("hours");
            if (!hours.matches("|[1-9]\\d{0,3}")) throw QueryValues.invalid("hours", hours, "from 1 to 9999");
            String note = form.text("note").strip();
            return new Terms(
                    form.text("who").equals("all"),
                    hours.isEmpty() ? STOCK.lasting : Duration.ofHours(Integer.parseInt(hours)),
                    StoredText.cut(note, MAX_NOTE));
        }
    }

    private final PolicyService policies;
    private final CallDrafts drafts;
    private final LiveSnapshot live;
    private final FlagPolicy flags;

    Allowances(PolicyService policies, CallDrafts drafts, LiveSnapshot live, FlagPolicy flags) {
        this.policies = policies;
        this.drafts = drafts;
        this.live = live;
        this.flags = flags;
    }

    /** Why this call cannot be allowed by itself; null if it can. */
    public @Nullable String obstacle(RecordedCall call) {
        String general = drafts.obstacle(call);
        if (general != null) return general;
        if (call.outcome() == Outcome.BLOCKED
                && call.cause() != null
                && !call.cause().isPolicy()) return "No policy blocked this call, so no exception can allow it.";
        if (!drafts.isExact(call)
                || (call.origin() == Origin.SCRIPT && call.arguments().contains(Arguments.UNKNOWN_VALUE.asText())))
            return "This call cannot be allowed by itself: its arguments were masked, cut or unreadable, so an exception would cover other calls too.";
        return null;
    }

    /** A 409 where there is an {@link #obstacle}, or the rule that decided is gone. */
    public CallDrafts.Draft draft(RecordedCall call, Terms terms) {
        String obstacle = obstacle(call);
        if (obstacle != null) throw new ResponseStatusException(HttpStatus.CONFLICT, obstacle);
        Context from = call.context();
        var called = new ToolCall(call.tool(), Arguments.parse(call.arguments()));
        JsonNode arguments = evaluator(from)
                .kinds()
                .entryOf(from.scope(false), called)
                .unlabelled(called.arguments().tree());
        List<String> names = call.tool().names();
        var exception = new Exemption(
                new CallFilter(
                        ShieldAgentFormat.exactly(names.get(call.tool().namespace() == null ? 0 : 1)),
                        TextPattern.ANY,
                        Set.of(),
                        List.of(new Condition.ArgumentsAre(arguments, false))),
                new Limits(
                        terms.everyAgent() ? TextPattern.ANY : ShieldAgentFormat.exactly(from.agent()),
                        Instant.now().plus(terms.lasting()).truncatedTo(ChronoUnit.SECONDS),
                        terms.note().isEmpty() ? null : terms.note()));

        RecordedCall.Ruling ruling =
                call.would() != null && call.decision().verdict().letsThrough() ? call.would() : call.decision();
        String decider = ruling.verdict() == Verdict.ALLOW ? null : ruling.policy();
        StoredPolicy stored =
                policies.named(from.tenant(), decider == null ? lastPolicy(from).name() : decider);
        if (decider == null)
            return appended(call, stored, stored == null ? lastPolicy(from) : stored.policy(), exception, Action.ALLOW);
        if (stored == null) throw gone("The policy '" + decider + "'");
        if (ruling.rule() == null) {
            // An allow would also take the call from the policies after this one.
            CallDrafts.Draft passedOn = appended(call, stored, stored.policy(), exception, Action.NEXT);
            Decision later = decide(call, passedOn.policy());
            return later.policy() != null && !later.verdict().letsThrough()
                    ? passedOn
                    : appended(call, stored, stored.policy(), exception, Action.ALLOW);
        }

        List<Rule> rules = new ArrayList<>(stored.policy().rules());
        int place = rules.stream().map(Rule::id).toList().indexOf(ruling.rule());
        if (place < 0) throw gone("The rule '" + ruling.rule() + "'");
        Rule rule = rules.get(place);
        // Allowing the same call again renews its exception.
        Stream<Exemption> others = rule.except().stream()
                .filter(old -> !old.calls().equals(exception.calls())
                        || !old.limits().agents().equals(exception.limits().agents())
                        || old.limits().until() == null);
        rules.set(
                place,
                rule.withExceptions(Stream.concat(others, Stream.of(exception)).toList()));
        return finished(call, stored, stored.policy().withRules(rules), rules.get(place));
    }

    private CallDrafts.Draft appended(
            RecordedCall call, @Nullable StoredPolicy stored, Policy policy, Exemption calls, Action action) {
        var rule = new Rule("", calls.calls(), action, null, calls.limits(), List.of());
        return finished(
                call,
                stored,
                policy.withRules(
                        Stream.concat(policy.rules().stream(), Stream.of(rule)).toList()),
                rule);
    }

    private CallDrafts.Draft finished(RecordedCall call, @Nullable StoredPolicy stored, Policy policy, Rule rule) {
        Decision then = decide(call, policy);
        String by = then.policy() == null
                ? "the defaults"
                : (then.rule() == null ? "the default" : "rule '" + then.rule() + "'") + " of policy '"
                        + then.policyName() + "'";
        return new CallDrafts.Draft(
                stored,
                policy,
                rule,
                then.verdict().letsThrough()
                        ? null
                        : "The call would still be " + (then.verdict() == Verdict.ASK ? "held for approval" : "denied")
                                + ", by " + by + ".");
    }

    /** What the call would get with this policy in the place of the stored one of its name. */
    private Decision decide(RecordedCall call, Policy draft) {
        Context from = call.context();
        Map<String, Policy> all = new LinkedHashMap<>();
        policies.oldestFirst(from.tenant()).forEach(policy -> all.put(policy.name(), policy));
        all.put(draft.name(), draft);
        Evaluator now = evaluator(from);
        return new Evaluator(flags.flags().policies(), List.copyOf(all.values()), now.defaults(), now.kinds())
                .decide(
                        from.scope(false),
                        new ToolCall(call.tool(), Arguments.parse(call.arguments())),
                        Situation.at(Instant.now(), from.folder()));
    }

    private Evaluator evaluator(Context from) {
        return live.get().tenant(from.tenant()).evaluator();
    }

    /** One for each server, so that it opens no tool of the same name elsewhere. */
    private static Policy lastPolicy(Context from) {
        boolean onServer = from.surface().toServer();
        return Policy.of(LAST, List.of())
                .withPriority(LAST_PRIORITY)
                .withScope(
                        onServer ? LAST + "/" + from.server() : LAST,
                        new AppliesTo(
                                TextPattern.ANY,
                                TextPattern.ANY,
                                onServer ? ShieldAgentFormat.exactly(from.server()) : TextPattern.ANY,
                                from.surface().ruledAs()));
    }

    private static ResponseStatusException gone(String what) {
        return new ResponseStatusException(
                HttpStatus.CONFLICT,
                what + ", which decided this call, is no longer there. Try the call in the playground.");
    }
}
