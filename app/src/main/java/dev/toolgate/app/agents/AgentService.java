package dev.toolgate.app.agents;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Agents;
import java.security.SecureRandom;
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
        return repository.inTenant(tenants.idOf(tenant));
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
        return list(tenant).stream()
                .filter(agent -> agent.id().equals(id))
                .findFirst()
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
                    UUID id = repository.insert(tenants.idOf(tenant), name, observe, xmlCalls);
                    change.note("agent", name, Change.Effect.CREATED);
                    return issue(tenant, id);
                })
                .value();
    }

    /** Null leaves a setting as it is. The name is fixed, because a new one would slip out of the policies that name it. */
    StoredAgent update(String actor, String tenant, UUID id, @Nullable Boolean observe, @Nullable Boolean xmlCalls) {
        return changes.apply(actor, tenant, change -> {
                    StoredAgent before = get(tenant, id);
                    repository.update(
                            id,
                            requireNonNullElse(observe, before.observe()),
                            requireNonNullElse(xmlCalls, before.xmlCalls()));
                    StoredAgent after = get(tenant, id);
                    if (!after.equals(before)) change.note("agent", after.name(), Change.Effect.UPDATED);
                    return after;
                })
                .value();
    }

    StoredAgent delete(String actor, String tenant, UUID id) {
        return changes.apply(actor, tenant, change -> {
                    StoredAgent agent = get(tenant, id);
                    repository.delete(id);
                    change.note("agent", agent.name(), Change.Effect.DELETED);
                    return agent;
                })
                .value();
    }

    IssuedKey addKey(String actor, String tenant, UUID id) {
        return changes.apply(actor, tenant, change -> {
                    change.note("agent key", get(tenant, id).name(), Change.Effect.CREATED);
                    return issue(tenant, id);
                })
                .value();
    }

    StoredAgent revokeKey(String actor, String tenant, UUID id, UUID keyId) {
        return changes.apply(actor, tenant, change -> {
                    change.note("agent key", get(tenant, id).name(), Change.Effect.DELETED);
                    if (!repository.deleteKey(id, keyId))
                        throw new ResponseStatusException(HttpStatus.NOT_FOUND, "The agent has no such key.");
                    return get(tenant, id);
                })
                .value();
    }

    private IssuedKey issue(String tenant, UUID agentId) {
        byte[] bytes = new byte[KEY_BYTES];
        random.nextBytes(bytes);
        String secret = Agents.KEY_PREFIX + HexFormat.of().formatHex(bytes);
        UUID keyId = repository.insertKey(agentId, Agents.hash(secret), secret.substring(0, SHOWN_CHARACTERS));
        return new IssuedKey(get(tenant, agentId), keyId, secret);
    }
}
