package dev.toolgate.app.policies;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.policy.check.Warning;
import dev.toolgate.policy.check.Warnings;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/**
 * A tenant's policies. A save gives an id to each rule with an empty one, and throws {@link InvalidDocumentException}
 * for a policy that a document could not hold or whose name is taken. An unknown tenant or id is a 404.
 */
@Service
public class PolicyService {
    private static final String KIND = "policy";

    private final PolicyRepository repository;
    private final Tenants tenants;
    private final Changes changes;
    private final LiveSnapshot live;

    PolicyService(PolicyRepository repository, Tenants tenants, Changes changes, LiveSnapshot live) {
        this.live = live;
        this.repository = repository;
        this.tenants = tenants;
        this.changes = changes;
    }

    /** In the order in which they are tried. */
    public List<StoredPolicy> list(String tenant) {
        return rows(tenant).stream()
                .map(PolicyEntity::stored)
                .sorted(Comparator.comparing(StoredPolicy::policy, Evaluator.ORDER))
                .toList();
    }

    public List<Policy> oldestFirst(String tenant) {
        return rows(tenant).stream().map(PolicyEntity::policy).toList();
    }

    /** With the saved tests that fail, as one can after an upgrade or once an exception has ended. */
    public List<Warning> warnings(String tenant) {
        List<Policy> policies = oldestFirst(tenant);
        Snapshot snapshot = live.get();
        Evaluator enforced = snapshot.tenants()
                .getOrDefault(tenant, snapshot.tenant(Tenant.DEFAULT))
                .evaluator();
        var unchanged = new Evaluator(
                List.of(),
                enforced.ordered().stream()
                        .filter(policy -> policies.stream()
                                .anyMatch(stored -> stored.name().equals(policy.name())))
                        .toList(),
                enforced.defaults(),
                enforced.kinds());
        return Stream.concat(
                        SavedTests.failures(unchanged, Instant.now(), snapshot.upstreams()::namesOf).stream()
                                .filter(failure -> policies.stream()
                                        .anyMatch(policy -> policy.tests().contains(failure.test())))
                                .limit(100)
                                .map(failure -> new Warning(
                                        failure.policy().name(), failure + ".", List.of(failure.toString()))),
                        Warnings.of(policies, Instant.now()).stream())
                .toList();
    }

    public List<String> warningsAbout(String tenant, String policy) {
        return warnings(tenant).stream()
                .filter(warning -> warning.concerns(policy))
                .map(Warning::text)
                .toList();
    }

    /** Adds the warnings about the policies as the change leaves them, but for those that it has in other words. */
    public void addWarnings(Change change) {
        List<String> said = change.warnings();
        warnings(change.tenant()).stream()
                .filter(warning -> !warning.isAmong(said))
                .forEach(warning -> change.warn(warning.text()));
    }

    public StoredPolicy get(String tenant, long id) {
        return row(tenant, id).stored();
    }

    public @Nullable StoredPolicy named(String tenant, @Nullable String name) {
        return rows(tenant).stream()
                .filter(row -> row.name().equals(name))
                .findAny()
                .map(PolicyEntity::stored)
                .orElse(null);
    }

    /** Creates the policy, or puts it in the place of {@code stored}. */
    StoredPolicy save(String actor, String tenant, @Nullable StoredPolicy stored, Policy policy) {
        return stored == null
                ? create(actor, tenant, policy)
                : update(actor, tenant, stored.id(), stored.version(), policy);
    }

    public StoredPolicy create(String actor, String tenant, Policy draft) {
        Policy policy = PolicyFormat.checked(draft);
        return changes.apply(actor, tenant, change -> {
                    UUID tenantId = tenants.idOf(tenant);
                    requireFree(tenantId, policy.name());
                    return insert(change, new PolicyEntity(tenantId, repository.newestAgeRank() + 1, policy));
                })
                .value()
                .stored();
    }

    /** Throws {@link StaleEditException} unless the policy is still at {@code expectedVersion}. */
    public StoredPolicy update(String actor, String tenant, long id, long expectedVersion, Policy draft) {
        Policy policy = PolicyFormat.checked(draft);
        return changes.apply(actor, tenant, change -> {
                    PolicyEntity row = row(tenant, id);
                    StoredPolicy current = row.stored();
                    if (current.version() != expectedVersion) throw new StaleEditException(current);
                    if (!row.name().equals(policy.name())) requireFree(row.tenantId(), policy.name());
                    return overwrite(change, row, policy);
                })
                .value()
                .stored();
    }

    public StoredPolicy setMode(String actor, String tenant, long id, Policy.Mode mode) {
        return changes.apply(actor, tenant, change -> {
                    PolicyEntity row = row(tenant, id);
                    return overwrite(change, row, row.policy().withMode(mode));
                })
                .value()
                .stored();
    }

    /** Returns what was deleted. */
    public StoredPolicy delete(String actor, String tenant, long id) {
        return changes.apply(actor, tenant, change -> remove(change, row(tenant, id)))
                .value()
                .stored();
    }

    /** Matches by name. A policy keeps its age, unless {@code replace} makes these the only ones, in this order. */
    public void importAll(Change change, String tenant, List<Policy> policies, boolean replace) {
        UUID tenantId = tenants.idOf(tenant);
        Map<String, PolicyEntity> unmatched = new LinkedHashMap<>();
        rows(tenant).forEach(row -> unmatched.put(row.name(), row));
        long newest = repository.newestAgeRank();
        long previous = 0;
        for (Policy policy : policies) {
            PolicyEntity row = unmatched.remove(policy.name());
            if (row == null) {
                row = insert(change, new PolicyEntity(tenantId, ++newest, policy));
            } else {
                overwrite(change, row, policy);
                if (replace && row.ageRank() < previous) {
                    row.setAgeRank(++newest);
                    change.note(KIND, policy.name(), Change.Effect.REORDERED);
                }
            }
            previous = row.ageRank();
        }
        if (replace) unmatched.values().forEach(row -> remove(change, row));
    }

    private PolicyEntity insert(Change change, PolicyEntity row) {
        change.note(KIND, row.name(), Change.Effect.CREATED);
        return repository.save(row);
    }

    private PolicyEntity overwrite(Change change, PolicyEntity row, Policy policy) {
        if (row.setPolicy(policy)) change.note(KIND, row.name(), Change.Effect.UPDATED);
        return row;
    }

    private PolicyEntity remove(Change change, PolicyEntity row) {
        repository.delete(row);
        change.note(KIND, row.name(), Change.Effect.DELETED);
        return row;
    }

    private void requireFree(UUID tenantId, String name) {
        if (repository.existsByTenantIdAndName(tenantId, name))
            throw new InvalidDocumentException(0, "name", "another policy is named '" + name + "'");
    }

    private List<PolicyEntity> rows(String tenant) {
        return repository.findByTenantIdOrderByAgeRank(tenants.idOf(tenant));
    }

    private PolicyEntity row(String tenant, long id) {
        return repository
                .findByTenantIdAndId(tenants.idOf(tenant), id)
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "There is no policy " + id + ". It may have been deleted."));
    }
}
