package dev.toolgate.app.agents;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Agents;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** A tenant's agents. An unknown tenant, agent or key is a 404, and so is another tenant's. */
@Service
public class AgentService {
    private static final int LONGEST_NAME = 200;
    private static final int KEY_BYTES = 24;
    private static final int SHOWN_CHARACTERS = 9;

    private final SecureRandom random = new SecureRandom();
    private final AgentRepository repository;
    private final Tenants tenants;
    private final Changes changes;

    AgentService(AgentRepository repository, Tenants tenants, Changes changes) {
        this.repository = repository;
        this.tenants = tenants;
        this.changes = changes;
    }

    public List<StoredAgent> list(String tenant) {
        return repository.inTenant(tenants.idOf(tenant)).stream()
                .map(AgentEntity::stored)
                .toList();
    }

    /** By id, or else by name in any case. */
    public Optional<StoredAgent> find(String tenant, String idOrName) {
        List<StoredAgent> all = list(tenant);
        return all.stream()
                .filter(agent -> agent.id().toString().equalsIgnoreCase(idOrName))
                .findFirst()
                .or(() -> all.stream()
                        .filter(agent -> agent.name().equalsIgnoreCase(idOrName))
                        .findFirst());
    }

    StoredAgent get(String tenant, UUID id) {
        return row(tenant, id).stored();
    }

    private AgentEntity row(String tenant, UUID id) {
        UUID tenantId = tenants.idOf(tenant);
        return repository
                .findById(id)
                .filter(agent -> agent.tenantId.equals(tenantId))
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND, "The tenant '" + tenant + "' has no such agent."));
    }

    /** A name that cannot be used is a 400, and one that is taken a 409. */
    IssuedKey create(String actor, String tenant, String typedName, boolean observe, boolean xmlCalls) {
        String name = typedName.strip();
        if (name.isEmpty()
                || name.length() > LONGEST_NAME
                || name.codePoints()
                        .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE))
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "An agent needs a name of 1 to " + LONGEST_NAME + " printable characters.");
        return changes.apply(actor, tenant, change -> {
                    if (find(tenant, name).isPresent())
                        throw new ResponseStatusException(HttpStatus.CONFLICT, "Another agent has this name.");
                    AgentEntity agent = new AgentEntity();
                    agent.tenantId = tenants.idOf(tenant);
                    agent.name = name;
                    agent.observe = observe;
                    agent.xmlCalls = xmlCalls;
                    change.note("agent", name, Change.Effect.CREATED);
                    return issue(repository.save(agent));
                })
                .value();
    }

    /** Null leaves a setting as it is. The name is fixed, because a new one would slip out of the policies that name it. */
    StoredAgent update(String actor, String tenant, UUID id, @Nullable Boolean observe, @Nullable Boolean xmlCalls) {
        return changes.apply(actor, tenant, change -> {
                    AgentEntity agent = row(tenant, id);
                    StoredAgent before = agent.stored();
                    if (observe != null) agent.observe = observe;
                    if (xmlCalls != null) agent.xmlCalls = xmlCalls;
                    StoredAgent after = agent.stored();
                    if (!after.equals(before)) change.note("agent", after.name(), Change.Effect.UPDATED);
                    return after;
                })
                .value();
    }

    StoredAgent delete(String actor, String tenant, UUID id) {
        return changes.apply(actor, tenant, change -> {
                    StoredAgent agent = get(tenant, id);
                    repository.deleteById(id);
                    change.note("agent", agent.name(), Change.Effect.DELETED);
                    return agent;
                })
                .value();
    }

    IssuedKey addKey(String actor, String tenant, UUID id) {
        return changes.apply(actor, tenant, change -> {
                    change.note("agent key", get(tenant, id).name(), Change.Effect.CREATED);
                    return issue(row(tenant, id));
                })
                .value();
    }

    StoredAgent revokeKey(String actor, String tenant, UUID id, UUID keyId) {
        return changes.apply(actor, tenant, change -> {
                    change.note("agent key", get(tenant, id).name(), Change.Effect.DELETED);
                    if (!row(tenant, id).keys.removeIf(key -> key.id().equals(keyId)))
                        throw new ResponseStatusException(HttpStatus.NOT_FOUND, "The agent has no such key.");
                    return get(tenant, id);
                })
                .value();
    }

    private IssuedKey issue(AgentEntity agent) {
        byte[] bytes = new byte[KEY_BYTES];
        random.nextBytes(bytes);
        String secret = Agents.KEY_PREFIX + HexFormat.of().formatHex(bytes);
        var key = new AgentEntity.Key(
                UUID.randomUUID(),
                Agents.hash(secret),
                secret.substring(0, SHOWN_CHARACTERS),
                Instant.now().truncatedTo(ChronoUnit.MICROS));
        agent.keys.add(key);
        return new IssuedKey(agent.stored(), key.id(), secret);
    }
}
