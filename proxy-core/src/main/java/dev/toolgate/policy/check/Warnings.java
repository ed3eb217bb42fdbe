package dev.toolgate.policy.check;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds rules that can never match, policies that others hide in whole or in part, and loose patterns. It may miss some. */
public final class Warnings {
    private static final int MAX_WARNINGS = 100;
    private static final Rule EVERY_CALL = new Rule("", CallFilter.ANY, Action.NEXT);

    /** Each rule is compared with those before it, so the search of a huge configuration is cut short. */
    private static final int MAX_COMPARISONS = 1_000_000;

    /** A rule past which no call that it matches goes. */
    private record Taker(Policy policy, Rule rule) {}

    /** An enforcing policy, with what it keeps from those after it. */
    private record Ahead(Policy policy, List<Taker> takers, boolean takesAll) {
        static Ahead of(Policy policy) {
            List<Taker> takers = new ArrayList<>();
            boolean lifts = false;
            for (Rule rule : policy.rules()) {
                if (rule.action() == Action.NEXT) return new Ahead(policy, takers, false);
                lifts |= rule.action() == Action.SHADOW;
                if (rule.action() == Action.SHADOW) continue;
                if (Coverage.covers(rule, EVERY_CALL, TextPattern.ANY.terms().get(0)))
                    return new Ahead(policy, takers, true);
                takers.add(new Taker(policy, rule));
            }
            return new Ahead(
                    policy, takers, policy.fallback() == Action.ALLOW || (policy.fallback() == Action.DENY && !lifts));
        }
    }

    private final List<Warning> found = new ArrayList<>();
    private final List<Ahead> ahead = new ArrayList<>();
    private int comparisons;

    private final Instant now;

    private Warnings(Instant now) {
        this.now = now;
    }

    /** The first hundred, in the order in which the policies are tried. Policies that are off are left out. */
    public static List<Warning> of(List<Policy> oldestFirst, Instant now) {
        var search = new Warnings(now);
        for (Policy policy : oldestFirst.stream().sorted(Evaluator.ORDER).toList()) {
            if (policy.mode() != Policy.Mode.OFF) search.check(policy);
            if (policy.mode() == Policy.Mode.ENFORCE) search.ahead.add(Ahead.of(policy));
        }
        return search.found.stream().limit(MAX_WARNINGS).toList();
    }

    private void check(Policy policy) {
        AppliesTo to = policy.appliesTo();
        String never = Warning.quote(policy.name()) + " never decides";
        if (Surface.RULED.stream().noneMatch(to::mayMeet))
            found.add(new Warning(
                    policy,
                    "Policy " + never + ": it is limited both to model traffic and to MCP, and no call is both."));
        for (Slip slip : Slips.in(to))
            found.add(new Warning(
                    policy,
                    "Policy " + Warning.quote(policy.name()) + " may not apply where it was meant to: "
                            + slip.sentence()));
        List<Taker> takers = new ArrayList<>();
        for (Ahead earlier : ahead) {
            if (!mayCompare()) break;
            if (!Coverage.covers(earlier.policy().appliesTo(), to)) continue;
            if (earlier.takesAll()) {
                String rules = policy.rules().stream()
                        .limit(5)
                        .map(rule -> Warning.quote(rule.id()))
                        .collect(Collectors.joining(", "));
                found.add(new Warning(
                        policy.name(),
                        "Policy " + never + ": "
                                + Warning.quote(earlier.policy().name())
                                + " is tried first, decides every call of the same traffic and hides it"
                                + (rules.isEmpty()
                                        ? "."
                                        : ", with its rules " + rules
                                                + (policy.rules().size() > 5 ? " and more." : ".")),
                        List.of(never)));
                return;
            }
            takers.addAll(earlier.takers());
        }
        List<Rule> stoppers = new ArrayList<>();
        for (Rule rule : policy.rules()) {
            for (Slip slip : Slips.in(rule))
                found.add(new Warning(
                        policy, Warning.about(policy, rule) + " may not do what was meant: " + slip.sentence()));
            String reason = whyNever(policy, rule, takers);
            if (reason == null) found.addAll(LoosePatterns.in(policy, rule));
            else found.add(new Warning(policy, Warning.about(policy, rule) + " can never match: " + reason + "."));
            if (rule.action() != Action.SHADOW) takers.add(new Taker(policy, rule));
            if (reason == null && (rule.action() == Action.DENY || rule.action() == Action.ASK)) stoppers.add(rule);
        }
        for (Ahead earlier : ahead) {
            if (mayCompare() && Overlap.of(earlier.policy().appliesTo(), to))
                checkAllows(earlier.policy(), policy, stoppers);
        }
    }

    /** Warns once where the earlier policy allows calls that a rule of the later one is there to stop. */
    private void checkAllows(Policy earlier, Policy later, List<Rule> stoppers) {
        List<Rule> rules = new ArrayList<>(earlier.rules());
        if (earlier.fallback() == Action.ALLOW) rules.add(EVERY_CALL.withAction(Action.ALLOW));
        for (Rule stopper : stoppers) {
            for (Rule rule : rules) {
                if (!mayCompare()) return;
                if (rule.action() == Action.SHADOW || rule.limits().hasEnded(now)) continue;
                if (rule.action() != Action.ALLOW) {
                    if (stopper.tool().terms().stream().allMatch(name -> Coverage.covers(rule, stopper, name))) break;
                } else if (rule.when().stream().noneMatch(Condition.ArgumentsAre.class::isInstance)
                        && Overlap.of(rule, stopper)) {
                    String first = Warning.quote(earlier.name());
                    found.add(new Warning(
                            later.name(),
                            Warning.about(later, stopper) + " never sees some calls: "
                                    + (rule.id().isEmpty() ? "the default" : "rule " + Warning.quote(rule.id()))
                                    + " of policy " + first + " allows them first. Give " + Warning.quote(later.name())
                                    + " the higher priority, or make that an exception.",
                            List.of(first, Warning.quote(later.name()), "never sees")));
                    return;
                }
            }
        }
    }

    private @Nullable String whyNever(Policy policy, Rule rule, List<Taker> takers) {
        if (rule.tool().terms().isEmpty() || rule.type().terms().isEmpty()) return "it names no tool";
        for (Condition one : rule.when()) {
            for (Condition other : rule.when()) {
                if (!mayCompare()) return null;
                if (Coverage.contradict(one, other)) return "two of its conditions rule each other out";
            }
        }
        Set<String> names = new LinkedHashSet<>();
        for (Term name : rule.tool().terms()) {
            Taker taker = takerOf(rule, name, takers);
            if (taker == null) return null;
            names.add("rule " + Warning.quote(taker.rule().id())
                    + (taker.policy().name().equals(policy.name())
                            ? ""
                            : " of policy " + Warning.quote(taker.policy().name())));
        }
        return "its calls are taken first by " + String.join(" and ", names);
    }

    private @Nullable Taker takerOf(Rule rule, Term name, List<Taker> takers) {
        for (Taker taker : takers) {
            if (!mayCompare()) break;
            if (Coverage.covers(taker.rule(), rule, name)) return taker;
        }
        return null;
    }

    private boolean mayCompare() {
        return ++comparisons <= MAX_COMPARISONS;
    }
}
