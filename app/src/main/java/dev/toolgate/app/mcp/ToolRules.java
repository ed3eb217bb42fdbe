package dev.toolgate.app.mcp;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Trace;
import dev.toolgate.policy.Truth;
import dev.toolgate.policy.Verdict;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/**
 * What policy says of a server's tools, and the one-click change to that. A click is an ordinary rule in a policy of
 * that server and agent, so it opens no tool of the same name elsewhere.
 */
@Service
class ToolRules {
    static final List<Action> ACTIONS = List.of(Action.ALLOW, Action.SHADOW, Action.ASK, Action.DENY);

    /**
     * The decision on a call with no arguments.
     *
     * @param conditional whether a rule with conditions was tried, so that another call may fare otherwise
     */
    record Ruling(
            Verdict decision,
            @Nullable String policy,
            @Nullable String rule,
            boolean conditional) {}

    private final Changes changes;
    private final PolicyService policies;
    private final LiveSnapshot live;

    ToolRules(Changes changes, PolicyService policies, LiveSnapshot live) {
        this.changes = changes;
        this.policies = policies;
        this.live = live;
    }

    /** Judges tools by name. An empty agent stands for one that no policy names. */
    Function<String, Ruling> judge(String tenantName, String agent, String server) {
        Snapshot snapshot = live.get();
        Tenant tenant = snapshot.tenants().get(tenantName);
        if (tenant == null) throw Tenants.unknown(tenantName);
        Scope scope = Surface.MCP.scope(
                agent, List.of(), server, tenant.observe() || snapshot.agents().isObserved(tenantName, agent));
        return tool -> {
            Trace trace = tenant.evaluator()
                    .explain(
                            scope,
                            new ToolCall(new Tool(tool, null, "function"), Arguments.of(Json.object())),
                            Situation.NONE);
            Decision decision = trace.decision();
            return new Ruling(decision.verdict(), decision.policyName(), decision.rule(), triedConditions(trace));
        };
    }

    /** Replaces the last click on each of these tools; an empty agent means every agent. Gives the warnings. */
    List<String> set(String actor, String tenant, String agent, String server, List<String> tools, Action action) {
        if (!ACTIONS.contains(action) || tools.isEmpty() || tools.contains(""))
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Name a tool, and an action of allow, shadow, ask or deny.");
        Function<String, Ruling> before = judge(tenant, agent, server);
        Policy empty = emptyPolicy(agent, server);
        changes.apply(actor, tenant, change -> {
            StoredPolicy stored = policies.named(tenant, empty.name());
            Policy policy = stored == null ? empty : stored.policy();
            List<Rule> rules = new ArrayList<>(policy.rules());
            for (String tool : tools) {
                TextPattern exactly = ShieldAgentFormat.exactly(tool);
                rules.removeIf(
                        rule -> rule.tool().equals(exactly) && rule.when().isEmpty());
                // Conditions that an operator has added to this policy keep their say over an allowed tool.
                rules.add(
                        action == Action.DENY ? 0 : rules.size(),
                        new Rule("", exactly, TextPattern.ANY, List.of(), action));
            }
            policies.importAll(change, tenant, List.of(PolicyFormat.checked(policy.withRules(rules))), false);
            return policy;
        });
        Function<String, Ruling> after = judge(tenant, agent, server);
        return tools.stream()
                .flatMap(tool -> warnings(before.apply(tool), after.apply(tool), action).stream())
                .distinct()
                .toList();
    }

    private static List<String> warnings(Ruling before, Ruling after, Action action) {
        if (!after.decision().name().equals(action.name()))
            return List.of("The decision is " + StoredText.of(after.decision()) + " all the same"
                    + (after.policy() == null ? "." : ", by the policy '" + after.policy() + "'."));
        return action == Action.ALLOW && before.conditional() && !after.conditional()
                ? List.of(
                        "It comes ahead of rules that tested this tool's arguments. Raise their policy's priority to keep them.")
                : List.of();
    }

    private static boolean triedConditions(Trace trace) {
        for (Trace.PolicyStep policy : trace.policies()) {
            for (Trace.RuleStep rule : policy.rules()) {
                if (rule.tool() == Truth.TRUE && !rule.conditions().isEmpty()) return true;
                if (rule.decided() && rule.rule().action() != Action.SHADOW) return false;
            }
            if (policy.decided() && trace.decision().verdict() != Verdict.SHADOW) return false;
        }
        return false;
    }

    private static Policy emptyPolicy(String agent, String server) {
        return new Policy(
                "mcp/" + server + (agent.isEmpty() ? "" : "/" + agent),
                Policy.Mode.ENFORCE,
                0,
                new AppliesTo(
                        TextPattern.ANY,
                        agent.isEmpty() ? TextPattern.ANY : ShieldAgentFormat.exactly(agent),
                        ShieldAgentFormat.exactly(server),
                        Surface.MCP),
                List.of(),
                Action.NEXT,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }
}
