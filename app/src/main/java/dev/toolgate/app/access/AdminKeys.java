package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.app.audit.AuditEvent;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import dev.toolgate.snapshot.Agents;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The keys of the admin API: the stored ones, and that of {@code TOOLGATE_ADMIN_KEY}. */
@Service
class AdminKeys {
    /** It starts as an agent's key does, so that it is masked like one and never sent upstream. */
    private static final String PREFIX = Agents.KEY_PREFIX + "admin_";

    private static final int KEY_BYTES = 24;
    private static final int SHOWN_CHARACTERS = PREFIX.length() + 4;

    record Key(
            UUID id,
            String name,
            Role role,
            String prefix,
            String createdBy,
            Instant createdAt,
            @Nullable Instant lastUsedAt) {}

    /** With the key itself, which is shown this once. */
    record Issued(@JsonUnwrapped Key stored, String key) {
        @Override
        public String toString() {
            return "admin key " + stored.name();
        }
    }

    private final SecureRandom random = new SecureRandom();
    private final Cache<String, Actor> lastKnown =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(1_000).build();
    private final AdminKeyRepository repository;
    private final AuditLog audit;
    private final @Nullable String variableHash;

    AdminKeys(AdminKeyRepository repository, AuditLog audit, Options options) {
        this.repository = repository;
        this.audit = audit;
        String variable = options.variable("TOOLGATE_ADMIN_KEY");
        this.variableHash = variable == null ? null : Agents.hash(variable.strip());
    }

    /** Reads the database for each use, so that a revoked key is refused at once on every node. */
    Optional<Actor> holder(String key) {
        String hash = Agents.hash(key);
        if (variableHash != null && MessageDigest.isEqual(hash.getBytes(UTF_8), variableHash.getBytes(UTF_8)))
            return Optional.of(new Actor("admin key", Role.ADMIN));
        Optional<AdminKeyEntity> row = repository.findByKeyHash(hash);
        row.filter(used -> used.lastUsedAt == null
                        || used.lastUsedAt.isBefore(Instant.now().minusSeconds(60)))
                .ifPresent(used -> repository.noteUse(used.id));
        Optional<Actor> holder = row.map(used -> new Actor("key:" + used.name, Role.named(used.role)));
        if (holder.isPresent()) {
            lastKnown.put(hash, holder.get());
        } else {
            lastKnown.invalidate(hash);
            audit.record(AuditEvent.LOGIN_FAILED, null, null, "An unknown or revoked admin key.");
        }
        return holder;
    }

    /** For when the database is away: who held the key when this node last looked. */
    Optional<Actor> lastKnownHolder(String key) {
        return Optional.ofNullable(lastKnown.getIfPresent(Agents.hash(key)));
    }

    boolean hasVariable() {
        return variableHash != null;
    }

    List<Key> list() {
        return repository.findAll(Sort.by("name")).stream()
                .map(AdminKeyEntity::shown)
                .toList();
    }

    Issued create(String actor, String typedName, Role role) {
        String name = Names.checked(typedName);
        byte[] bytes = new byte[KEY_BYTES];
        random.nextBytes(bytes);
        String key = PREFIX + HexFormat.of().formatHex(bytes);
        AdminKeyEntity row = new AdminKeyEntity();
        row.name = name;
        row.role = role.word();
        row.keyHash = Agents.hash(key);
        row.prefix = key.substring(0, SHOWN_CHARACTERS);
        row.createdBy = actor;
        Key stored;
        try {
            stored = repository.save(row).shown();
        } catch (DataIntegrityViolationException e) {
            throw new ResponseStatusException(HttpStatus.CONFLICT, "Another key has this name.");
        }
        audit.changed(null, "Created the admin key '" + name + "' as " + role.word() + ".");
        return new Issued(stored, key);
    }

    /** Gives its name. */
    String revoke(UUID id) {
        AdminKeyEntity key = repository
                .findById(id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such admin key."));
        repository.delete(key);
        lastKnown.invalidate(key.keyHash);
        audit.changed(null, "Revoked the admin key '" + key.name + "'.");
        return key.name;
    }
}
