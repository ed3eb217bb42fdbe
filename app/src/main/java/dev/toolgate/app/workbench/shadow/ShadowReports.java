package dev.toolgate.app.workbench.shadow;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.app.policies.StaleEditException;
import dev.toolgate.app.policies.StoredPolicy;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** A tenant's shadow policies and shadow rules, with the calls that each would have stopped. */
@Service
class ShadowReports {
    /** Only so many of the newest shadowed calls are read, so that the cost does not grow with the table. */
    private static final int SCANNED = 10_000;

    private static final int LATEST = 5;

    /** {@code since} is the time of the oldest call that was counted, and null if all were. */
    record Overview(List<Entry> data, @Nullable Instant since) {}

    /** {@code rule} is null for a whole policy in shadow mode. */
    record Entry(
            long policyId,
            long version,
            String policy,
            @Nullable String rule,
            long wouldBlock,
            List<Call> latest) {}

    /** {@code arguments} is a preview. */
    record Call(UUID id, Instant time, String tool, String arguments, String agent) {}

    /** {@code byRule} tells a shadow rule's mark from a denial that was not enforced. */
    private record Mark(
            UUID id,
            Instant time,
            @Nullable String policy,
            @Nullable String rule,
            boolean byRule,
            boolean stopped) {}

    private final JdbcClient jdbc;
    private final EventQueries events;
    private final PolicyService policies;

    ShadowReports(JdbcClient jdbc, EventQueries events, PolicyService policies) {
        this.jdbc = jdbc;
        this.events = events;
        this.policies = policies;
    }

    Overview of(String tenant) {
        List<StoredPolicy> all = policies.list(tenant);
        List<Mark> marks = jdbc.sql("""
                select id, time, policy, rule, coalesce(would_verdict, 'shadow') = 'shadow', would_verdict in ('deny', 'ask')
                from events where tenant = ? and outcome = 'shadowed' order by id desc limit\s""" + SCANNED)
                .param(tenant)
                .query((row, index) -> new Mark(
                        row.getObject(1, UUID.class),
                        row.getObject(2, OffsetDateTime.class).toInstant(),
                        row.getString(3),
                        row.getString(4),
                        row.getBoolean(5),
                        row.getBoolean(6)))
                .list();
        List<Entry> entries = new ArrayList<>();
        for (StoredPolicy stored : all) {
            Policy policy = stored.policy();
            if (policy.mode() == Policy.Mode.OFF) continue;
            List<Mark> own = marks.stream()
                    .filter(mark -> policy.name().equals(mark.policy()))
                    .toList();
            if (policy.mode() == Policy.Mode.SHADOW)
                entries.add(entry(
                        tenant, stored, null, own.stream().filter(Mark::stopped).toList()));
            for (Rule rule : policy.rules()) {
                if (rule.action() == Action.SHADOW)
                    entries.add(entry(
                            tenant,
                            stored,
                            rule.id(),
                            own.stream()
                                    .filter(mark -> mark.byRule() && rule.id().equals(mark.rule()))
                                    .toList()));
            }
        }
        return new Overview(
                entries, marks.size() < SCANNED ? null : marks.get(SCANNED - 1).time());
    }

    /** Switches the policy to enforce, or with {@code rule} makes that shadow rule deny. A 409 if it has changed since {@code version}. */
    StoredPolicy enforce(String actor, String tenant, long id, @Nullable Long version, @Nullable String rule) {
        StoredPolicy stored = policies.get(tenant, id);
        Policy policy = stored.policy();
        Policy enforced = rule == null
                ? policy.withMode(Policy.Mode.ENFORCE)
                : policy.withRules(policy.rules().stream()
                        .map(each -> each.id().equals(rule) && each.action() == Action.SHADOW
                                ? each.withAction(Action.DENY)
                                : each)
                        .toList());
        if (rule == null ? policy.mode() != Policy.Mode.SHADOW : enforced.equals(policy))
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT,
                    policy.name() + (rule == null ? " is not in shadow mode." : " has no shadow rule '" + rule + "'."));
        try {
            return policies.update(actor, tenant, id, requireNonNullElse(version, stored.version()), enforced);
        } catch (StaleEditException e) {
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT,
                    "Someone has changed " + policy.name()
                            + " since you read it. Look at it again before you enforce it.",
                    e);
        }
    }

    private Entry entry(String tenant, StoredPolicy stored, @Nullable String rule, List<Mark> marks) {
        List<Call> latest = marks.stream()
                .limit(LATEST)
                .flatMap(mark -> events.find(tenant, mark.id()).stream())
                .map(call -> new Call(
                        call.id(),
                        call.time(),
                        call.tool().name(),
                        ShownArguments.of(call).preview(),
                        call.context().agent()))
                .toList();
        return new Entry(stored.id(), stored.version(), stored.policy().name(), rule, marks.size(), latest);
    }
}
