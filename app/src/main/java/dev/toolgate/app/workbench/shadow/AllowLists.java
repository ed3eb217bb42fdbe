package dev.toolgate.app.workbench.shadow;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.call.Tool;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.List;
import java.util.Set;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Drafts the policy that allows the tools an agent has been let through with, and denies it all others. */
@Service
class AllowLists {
    /** How many of the tenant's newest calls are read. */
    private static final int SCANNED = 100_000;

    private static final int MAX_TOOLS = 1_000;

    private final JdbcClient jdbc;
    private final PolicyService policies;

    AllowLists(JdbcClient jdbc, PolicyService policies) {
        this.jdbc = jdbc;
        this.policies = policies;
    }

    /** It is in shadow mode and is asked last, so that it lifts no denial of another policy. A 404 without traffic. */
    Policy draft(String tenant, String agent) {
        int lowest = policies.oldestFirst(tenant).stream()
                .mapToInt(Policy::priority)
                .min()
                .orElse(0);
        List<Term> tools = jdbc.sql("""
                select distinct case when namespace is null then tool when right(namespace, 2) = '__' then namespace || tool
                    else namespace || '__' || tool end as name
                from (select agent, outcome, origin, tool, namespace from events where tenant = ? order by id desc limit ?) newest
                where agent = ? and outcome <> 'blocked' and origin <> 'provider' and tool not in ('', ?) order by name limit ?""")
                .params(tenant, SCANNED, StoredText.safe(agent), Tool.UNKNOWN.name(), MAX_TOOLS)
                .query((row, index) -> exactly(row.getString("name")))
                .list();
        if (tools.isEmpty())
            throw new ResponseStatusException(
                    HttpStatus.NOT_FOUND,
                    "No recent call of '" + agent + "' went through, so there is nothing to draft an allow-list from.");
        return new Policy(
                agent.replaceAll("[^\\w.-]+", "-") + "-allow-list",
                Policy.Mode.SHADOW,
                Math.min(lowest, lowest - 1),
                new AppliesTo(TextPattern.ANY, new TextPattern(List.of(exactly(agent))), TextPattern.ANY, null),
                List.of(new Rule("seen-tools", new TextPattern(tools), TextPattern.ANY, List.of(), Action.ALLOW)),
                Action.DENY,
                Policy.Definitions.STRIP,
                Policy.OnBlock.REWRITE,
                null,
                List.of(),
                Set.of());
    }

    /** A model chooses the names, and one with a star in it must not become a wildcard. */
    private static Term exactly(String name) {
        return name.contains("*")
                ? new Term(Term.Kind.REGEX, java.util.regex.Pattern.quote(name), false)
                : new Term(Term.Kind.GLOB, name, false);
    }
}
