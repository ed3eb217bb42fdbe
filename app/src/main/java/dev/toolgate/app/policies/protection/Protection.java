package dev.toolgate.app.policies.protection;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.app.policies.templates.PolicyTemplates;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.KnownClient;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Exemption;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Verdict;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Asks the live policies about each {@link Risk}, and enforces the recommended ones. Templates reach it as {@code @protection}. */
@Service
public class Protection {
    private static final List<String> RECOMMENDED =
            List.of("no-destructive-commands", "no-secret-files", "no-secrets-out");
    private static final String FOLDER = "/work/project";
    private static final int MAX_AGENTS = 20;
    private static final int MAX_SERVER_TOOLS = 200;

    /**
     * The weakest decision on a risk's samples, with what made it.
     *
     * @param example the sample that got it
     * @param weakestIn the clients and MCP servers in which a sample got it; empty if that is all of the clients
     */
    record Finding(
            Risk risk,
            String title,
            Verdict decision,
            @Nullable String policy,
            @Nullable String rule,
            boolean recommended,
            String example,
            List<String> weakestIn) {}

    /** @param weaker the agents with a key for which a risk that is stopped for others is not */
    record Standing(List<Finding> findings, List<String> weaker, boolean enforced) {
        public long open() {
            return findings.stream()
                    .filter(each -> each.recommended() && each.decision().letsThrough())
                    .count();
        }
    }

    private record Tried(String where, String example, Decision decision) {}

    private final LiveSnapshot live;
    private final PolicyService policies;
    private final PolicyTemplates templates;
    private final Changes changes;

    Protection(LiveSnapshot live, PolicyService policies, PolicyTemplates templates, Changes changes) {
        this.live = live;
        this.policies = policies;
        this.templates = templates;
        this.changes = changes;
    }

    /** For the pages. An empty agent stands for one that no policy names. */
    public Standing standing(String tenant, String agent) {
        List<Finding> findings = findings(tenant, agent);
        Snapshot snapshot = live.get();
        List<Policy> all = snapshot.tenant(tenant).evaluator().ordered();
        List<String> weaker = snapshot.agents().namesIn(tenant).stream()
                .filter(name -> agent.isEmpty()
                        && (snapshot.agents().isObserved(tenant, name)
                                || all.stream().anyMatch(policy -> singlesOut(policy, name))))
                .limit(MAX_AGENTS)
                .filter(name -> findings(tenant, name).stream()
                        .anyMatch(own -> own.decision().letsThrough()
                                && findings.stream()
                                        .anyMatch(usual -> usual.risk() == own.risk()
                                                && !usual.decision().letsThrough())))
                .toList();
        long enforced = all.stream()
                .filter(policy -> policy.mode() == Policy.Mode.ENFORCE && RECOMMENDED.contains(policy.name()))
                .count();
        return new Standing(findings, weaker, enforced == RECOMMENDED.size());
    }

    List<Finding> findings(String tenantName, String agent) {
        Snapshot snapshot = live.get();
        Tenant tenant = snapshot.tenants().get(tenantName);
        if (tenant == null) throw Tenants.unknown(tenantName);
        Evaluator evaluator = tenant.evaluator();
        boolean observe = tenant.observe() || snapshot.agents().isObserved(tenantName, agent);
        Scope scope = Surface.LLM.scope(agent, List.of(), "", observe);
        Situation situation = Situation.at(Instant.now(), FOLDER);
        List<Finding> findings = new ArrayList<>();
        for (Risk risk : Risk.values()) {
            List<Tried> tried = new ArrayList<>();
            for (KnownClient client : KnownClient.ALL)
                risk.callsOf(client)
                        .forEach((example, call) ->
                                tried.add(new Tried(client.name(), example, evaluator.decide(scope, call, situation))));
            if (risk == Risk.SECRETS_OUT) {
                Arguments key = Arguments.of(Json.object().put("text", Risk.MADE_UP_KEY));
                List<String> tools = allowedTools(evaluator);
                for (String server : new TreeSet<>(snapshot.mcpServers().keySet())) {
                    Scope onServer = Surface.MCP.scope(agent, List.of(), server, observe);
                    for (String tool : tools)
                        tried.add(new Tried(
                                "the server " + server,
                                tool + " with a key",
                                evaluator.decide(onServer, new ToolCall(Tool.function(tool), key), situation)));
                }
            }
            findings.add(weakest(risk, tried));
        }
        return findings;
    }

    /** The recommended policies as they would be enforced: each stored one, or else its template. */
    public List<Policy> recommended(String tenant) {
        return RECOMMENDED.stream()
                .map(name -> {
                    StoredPolicy stored = policies.named(tenant, name);
                    return (stored == null ? templates.policy(name) : stored.policy()).withMode(Policy.Mode.ENFORCE);
                })
                .toList();
    }

    /** Throws {@link InvalidDocumentException} if a saved test would fail. */
    public void enforce(String actor, String tenant) {
        changes.apply(actor, tenant, change -> {
            policies.importAll(change, tenant, recommended(tenant), false);
            return tenant;
        });
    }

    private static Finding weakest(Risk risk, List<Tried> tried) {
        Tried worst = Collections.min(
                tried, Comparator.comparingInt(each -> each.decision().verdict().severity()));
        Decision decision = worst.decision();
        List<String> where = tried.stream()
                .filter(each -> each.decision().verdict() == decision.verdict())
                .map(Tried::where)
                .distinct()
                .toList();
        boolean everywhere = KnownClient.ALL.stream().allMatch(client -> where.contains(client.name()));
        return new Finding(
                risk,
                risk.title(),
                decision.verdict(),
                decision.policyName(),
                decision.rule(),
                risk.recommended(),
                worst.example(),
                everywhere ? List.of() : where);
    }

    /** A name for each tool that a rule allows, and one that no rule names. */
    private static List<String> allowedTools(Evaluator evaluator) {
        Stream<String> named = evaluator.ordered().stream()
                .flatMap(policy -> policy.rules().stream())
                .filter(rule -> rule.action() == Action.ALLOW)
                .flatMap(rule -> rule.tool().terms().stream())
                .filter(term -> term.kind() == Term.Kind.GLOB)
                .map(term -> term.text().replace("*", "any"));
        return Stream.concat(Stream.of("any"), named)
                .distinct()
                .limit(MAX_SERVER_TOOLS)
                .toList();
    }

    private static boolean singlesOut(Policy policy, String agent) {
        Stream<TextPattern> ofRules = policy.rules().stream()
                .flatMap(rule -> Stream.concat(
                        Stream.of(rule.limits()), rule.except().stream().map(Exemption::limits)))
                .map(Limits::agents);
        return Stream.concat(Stream.of(policy.appliesTo().agents()), ofRules)
                .anyMatch(agents -> !agents.isAny() && agents.matches(agent) != agents.matches(""));
    }
}
