package dev.toolgate.app.document;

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

/** The access policies of llm-interactive-proxy, where one policy alone decides, and in it allow beats block. */
final class AccessPolicies {
    /** A policy with its place in the file, for warnings. */
    record Placed(Value place, Policy policy) {}

    private AccessPolicies() {}

    static Document readFile(Fields file) {
        List<Policy> policies = new ArrayList<>(reactor(file));
        policies.addAll(reactorIn(file));
        Document session = file.optional("session", value -> value.foreignFields(AccessPolicies::session));
        if (session != null) policies.addAll(session.policies());
        return new Document(List.of(), null, policies, session == null ? null : session.verifier());
    }

    static List<Policy> read(Value list, boolean enabled) {
        List<Placed> placed = list.distinct(
                "policy name",
                item -> new Placed(item, item.foreignFields(fields -> policy(fields, enabled))),
                item -> item.policy().name());
        AccessPolicyWarnings.aboutOrder(placed);
        return placed.stream().map(Placed::policy).toList();
    }

    private static Document session(Fields session) {
        return new Document(List.of(), null, reactorIn(session), VerifierFormat.readSession(session));
    }

    private static List<Policy> reactorIn(Fields parent) {
        return parent.get("tool_call_reactor", value -> value.foreignFields(AccessPolicies::reactor), List.of());
    }

    private static List<Policy> reactor(Fields reactor) {
        if (!reactor.has("access_policies")) return List.of();
        boolean enabled = reactor.get("enabled", Value::bool, true);
        if (!enabled) reactor.warn("enabled is false, so these policies are imported switched off");
        return reactor.get("access_policies", value -> read(value, enabled), List.of());
    }

    private static Policy policy(Fields fields, boolean enabled) {
        List<Rule> rules = new ArrayList<>();
        rules.addAll(fields.get("allowed_patterns", value -> rules(value, Action.ALLOW), List.of()));
        rules.addAll(fields.get("blocked_patterns", value -> rules(value, Action.DENY), List.of()));
        return new Policy(
                fields.require("name", Value::name, ""),
                enabled ? Policy.Mode.ENFORCE : Policy.Mode.OFF,
                fields.get("priority", value -> (int) value.whole(Integer.MIN_VALUE, Integer.MAX_VALUE), 0),
                new AppliesTo(
                        fields.require("model_pattern", AccessPolicies::scope, TextPattern.ANY),
                        fields.get("agent_pattern", AccessPolicies::scope, TextPattern.ANY),
                        TextPattern.ANY,
                        Surface.LLM),
                PolicyFormat.withIds(rules),
                fields.require(
                        "default_policy", value -> value.choice(List.of(Action.ALLOW, Action.DENY)), Action.DENY),
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                fields.optional("block_message", Value::text),
                List.of(),
                Set.of());
    }

    /** A pattern for everything becomes {@code *}, so that it does not count as a limit when policies are ordered. */
    private static TextPattern scope(Value value) {
        if (value.node() instanceof DocumentNode.Sequence) return new TextPattern(value.list(AccessPolicies::search));
        return value.text().matches("|\\^?\\.\\*\\$?") ? TextPattern.ANY : new TextPattern(List.of(search(value)));
    }

    private static List<Rule> rules(Value list, Action action) {
        List<Term> terms = list.list(AccessPolicies::search);
        AccessPolicyWarnings.aboutLoosePatterns(list, terms, action);
        return terms.stream()
                .map(term -> new Rule("", new TextPattern(List.of(term)), TextPattern.ANY, List.of(), action))
                .toList();
    }

    private static Term search(Value value) {
        if (value.text().matches("[^{\\[]*,.*"))
            value.warn("the comma is part of this one pattern; for several patterns, write a list");
        return new Term(Term.Kind.SEARCH, PythonRegex.respell(value.text()), false);
    }
}
