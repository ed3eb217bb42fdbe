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
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The keys of the admin API: the stored ones, and that of {@code TOOLGATE_ADMIN_KEY}. */
@Service
class AdminKeys {
    /** It starts as an agent's key does, so that it is masked like one and never sent upstream. */
    private static final String PREFIX = Agents.KEY_PREFIX + "admin_";

    private static final int KEY_BYTES = 24;
    private static final int SHOWN_CHARACTERS = PREFIX.length() + 4;
    private static final String COLUMNS = "id, name, upper(role) as role, prefix, created_by, created_at, last_used_at";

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
    private final JdbcClient jdbc;
    private final AuditLog audit;
    private final @Nullable String variableHash;

    AdminKeys(JdbcClient jdbc, AuditLog audit, Options options) {
        this.jdbc = jdbc;
        this.audit = audit;
        String variable = options.variable("TOOLGATE_ADMIN_KEY");
        this.variableHash = variable == null ? null : Agents.hash(variable.strip());
    }

    /** Reads the database for each use, so that a revoked key is refused at once on every node. */
    Optional<Actor> holder(String key) {
        String hash = Agents.hash(key);
        if (variableHash != null && MessageDigest.isEqual(hash.getBytes(UTF_8), variableHash.getBytes(UTF_8)))
            return Optional.of(new Actor("admin key", Role.ADMIN));
        Optional<Actor> holder =
                jdbc.sql("""
with used as (
    update admin_keys set last_used_at = now()
    where key_hash = :hash and (last_used_at is null or last_used_at < now() - interval '1 minute'))
select 'key:' || name as name, upper(role) as role from admin_keys where key_hash = :hash""").param("hash", hash).query(Actor.class).optional();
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
        return jdbc.sql("select " + COLUMNS + " from admin_keys order by name")
                .query(Key.class)
                .list();
    }

    Issued create(String actor, String typedName, Role role) {
        String name = Names.checked(typedName);
        byte[] bytes = new byte[KEY_BYTES];
        random.nextBytes(bytes);
        String key = PREFIX + HexFormat.of().formatHex(bytes);
        Key stored = jdbc.sql(
                        "insert into admin_keys (name, role, key_hash, prefix, created_by) values (?, ?, ?, ?, ?) on conflict do nothing returning "
                                + COLUMNS)
                .params(name, role.word(), Agents.hash(key), key.substring(0, SHOWN_CHARACTERS), actor)
                .query(Key.class)
                .optional()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.CONFLICT, "Another key has this name."));
        audit.changed(null, "Created the admin key '" + name + "' as " + role.word() + ".");
        return new Issued(stored, key);
    }

    /** Gives its name. */
    String revoke(UUID id) {
        record Revoked(String name, String keyHash) {}
        Revoked key = jdbc.sql("delete from admin_keys where id = ? returning name, key_hash")
                .param(id)
                .query(Revoked.class)
                .optional()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such admin key."));
        lastKnown.invalidate(key.keyHash());
        audit.changed(null, "Revoked the admin key '" + key.name() + "'.");
        return key.name();
    }
}
