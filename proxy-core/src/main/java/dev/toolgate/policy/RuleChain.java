package dev.toolgate.policy;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The policies and rules that can bear on one tool in one scope, and the walk along them. */
final class RuleChain {
    /** A rule whose names match, or may. */
    private record Candidate(Rule rule, Truth names) {}

    private record Link(Policy policy, List<Candidate> rules, Action fallback) {
        boolean enforced() {
            return policy.mode() == Policy.Mode.ENFORCE;
        }
    }

    /**
     * What one policy says of one call.
     *
     * @param rule null where the policy's default spoke
     * @param mark the first shadow rule that fired
     * @param lifts whether a shadow rule matched for certain, which lifts a default of deny
     */
    private record Say(
            Policy policy,
            Action action,
            @Nullable String rule,
            @Nullable String mark,
            boolean lifts) {
        boolean ends() {
            return action != Action.NEXT && (rule != null || action == Action.ALLOW);
        }
    }

    private final List<Link> links = new ArrayList<>();
    private final Tool tool;
    private final String agent;
    private final boolean anyTool;
    private final Verdict fallback;
    private final @Nullable Decision deniesAlways;

    RuleChain(List<Policy> ordered, Scope scope, Tool tool, ToolEntry entry, Verdict fallback) {
        this.tool = tool;
        this.agent = scope.agent();
        this.anyTool = tool.equals(Tool.UNKNOWN);
        this.fallback = fallback;
        for (Policy policy : ordered) {
            Truth applies = policy.mode() == Policy.Mode.OFF
                    ? Truth.FALSE
                    : policy.appliesTo().covers(scope);
            if (applies == Truth.FALSE) continue;
            List<Candidate> rules = new ArrayList<>();
            for (Rule rule : policy.rules()) {
                Truth names = applies.and(rule.covers(tool, entry, agent));
                if (names != Truth.FALSE) rules.add(new Candidate(rule, names));
            }
            // An allow by default is a way through, so it needs a policy that applies for certain.
            boolean doubtful = policy.fallback() == Action.ALLOW && (anyTool || applies == Truth.UNKNOWN);
            Action own = doubtful ? Action.NEXT : policy.fallback();
            if (!rules.isEmpty() || own != Action.NEXT) links.add(new Link(policy, rules, own));
        }
        this.deniesAlways = findCertainDenial();
    }

    int size() {
        return links.stream().mapToInt(link -> 1 + link.rules().size()).sum();
    }

    @Nullable
    Decision deniesAlways() {
        return deniesAlways;
    }

    Decision decide(JudgedCall call, boolean observe) {
        List<Say> says = new ArrayList<>();
        for (Link link : links) {
            Say say = ask(link, call);
            if (say == null) continue;
            says.add(say);
            if (link.enforced() && say.ends()) break;
        }
        Decision enforced = fold(says, null).worded(tool).explained(call);
        Decision would = null;
        for (Say say : says) {
            if (say.policy().mode() == Policy.Mode.ENFORCE) continue;
            Decision tried = fold(says, say.policy());
            // Of several shadow policies, one that would have stopped the call is the one to report.
            if (tried.verdict() != enforced.verdict()
                    && (would == null
                            || (would.verdict().letsThrough()
                                    && !tried.verdict().letsThrough()))) {
                would = tried.worded(tool).explained(call);
            }
        }
        if (observe && !enforced.verdict().letsThrough())
            return Decision.of(Verdict.ALLOW, null, null).butWould(enforced);
        return would == null ? enforced : enforced.butWould(would);
    }

    /** Null where the policy has nothing to say. */
    private @Nullable Say ask(Link link, JudgedCall call) {
        String mark = null;
        boolean lifts = false;
        for (Candidate candidate : link.rules()) {
            Rule rule = candidate.rule();
            Truth match = candidate.names().and(rule.holds(call, agent));
            if (!rule.action().firesOn(match)) continue;
            if (rule.action() != Action.SHADOW) return new Say(link.policy(), rule.action(), rule.id(), mark, lifts);
            if (mark == null) mark = rule.id();
            lifts |= match == Truth.TRUE;
        }
        if (mark == null && link.fallback() == Action.NEXT) return null;
        return new Say(link.policy(), link.fallback(), null, mark, lifts);
    }

    /** The decision of the enforcing policies, with {@code trial} as if it were one of them. */
    private Decision fold(List<Say> says, @Nullable Policy trial) {
        Decision marked = null;
        boolean lifted = false;
        for (Say say : says) {
            Policy policy = say.policy();
            if (policy.mode() != Policy.Mode.ENFORCE
                    && (trial == null || !trial.name().equals(policy.name()))) continue;
            if (marked == null && say.mark() != null) marked = Decision.of(Verdict.SHADOW, policy, say.mark());
            lifted |= say.lifts();
            if (say.action() == Action.ALLOW)
                return marked != null ? marked : Decision.of(Verdict.ALLOW, policy, say.rule());
            if (say.action() == Action.ASK)
                return Decision.of(anyTool ? Verdict.DENY : Verdict.ASK, policy, say.rule());
            if (say.action() == Action.DENY && (say.rule() != null || !lifted))
                return Decision.of(Verdict.DENY, policy, say.rule());
        }
        return marked != null && (lifted || fallback == Verdict.ALLOW) ? marked : Decision.of(fallback, null, null);
    }

    /** Walks the chain with the best arguments at each step: every condition may hold or fail. */
    private @Nullable Decision findCertainDenial() {
        Decision first = null;
        boolean lifted = false;
        for (Link link : links) {
            if (!link.enforced()) continue;
            Rule last = null;
            boolean mayGoOn = false;
            for (Candidate candidate : link.rules()) {
                Action action = candidate.rule().action();
                if (!action.firesOn(candidate.names())) continue;
                if (action == Action.ALLOW || action == Action.ASK) return null;
                lifted |= action == Action.SHADOW && candidate.names() == Truth.TRUE;
                mayGoOn |= action == Action.NEXT;
                if (action != Action.SHADOW && candidate.rule().isUnconditionalFor(agent)) {
                    last = candidate.rule();
                    break;
                }
            }
            Action ending = last != null ? last.action() : link.fallback();
            if (ending == Action.ALLOW) return null;
            if (ending == Action.NEXT || (last == null && lifted)) continue;
            if (first == null) first = Decision.of(Verdict.DENY, link.policy(), last == null ? null : last.id());
            if (!mayGoOn) return first.worded(tool);
        }
        if (fallback == Verdict.ALLOW || lifted) return null;
        return requireNonNullElse(first, Decision.of(Verdict.DENY, null, null)).worded(tool);
    }
}
