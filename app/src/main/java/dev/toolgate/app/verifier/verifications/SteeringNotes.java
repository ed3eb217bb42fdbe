package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.spi.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Operators' notes, one for a conversation's next turn. PostgreSQL keeps them; the proxy takes them from memory. */
@Service
public class SteeringNotes {
    static final int MAX_NOTES = 1_000;
    static final int MAX_CHARS = 8_000;
    static final String GONE = "This note no longer waits: it was delivered, replaced or withdrawn.";

    public record Note(
            UUID id, String tenant, String agent, String conversation, String note, String author, Instant time) {}

    private record Key(String tenant, String agent, String conversation) {
        /** With the names as a record of the conversation shows them, since that is where an operator finds them. */
        static Key of(String tenant, String agent, String conversation) {
            return new Key(
                    tenant, StoredText.safe(StoredText.name(agent)), StoredText.safe(StoredText.name(conversation)));
        }
    }

    private final Map<Key, Note> waiting = new ConcurrentHashMap<>();
    /** Notes that were given out and are still in the table. */
    private final Set<UUID> taken = ConcurrentHashMap.newKeySet();

    private final JdbcClient jdbc;
    private final AuditLog audit;

    SteeringNotes(DatabasePool database, AuditLog audit) {
        this.audit = audit;
        // A write that hung on a dead connection would keep the lock, and stop this node from following changes.
        this.jdbc = JdbcClient.create(database.withDeadline(Duration.ofSeconds(10)));
        reload();
    }

    /** Makes this node's notes those of the table. */
    public final synchronized void reload() {
        Map<Key, Note> stored = new HashMap<>();
        jdbc.sql("select * from steering_notes order by time desc limit " + MAX_NOTES)
                .query(Note.class)
                .list()
                .forEach(note -> stored.put(new Key(note.tenant(), note.agent(), note.conversation()), note));
        waiting.keySet().retainAll(stored.keySet());
        // Atomic with take, so that a note that is given out meanwhile does not come back.
        stored.forEach((key, note) -> waiting.compute(key, (same, old) -> taken.contains(note.id()) ? null : note));
    }

    @Nullable
    Note find(String tenant, String agent, String conversation) {
        return waiting.get(Key.of(tenant, agent, conversation));
    }

    List<Note> list(String tenant) {
        return waiting.values().stream()
                .filter(note -> note.tenant().equals(tenant))
                .sorted(Comparator.comparing(Note::time).reversed())
                .toList();
    }

    /** Replaces the conversation's note, if it has one. */
    synchronized Note leave(String author, String tenant, String agent, String conversation, String text) {
        if (conversation.isEmpty()) throw refusal(HttpStatus.BAD_REQUEST, "Name the conversation.");
        if (text.isBlank()) throw refusal(HttpStatus.BAD_REQUEST, "Write the note.");
        String words = StoredText.safe(text.replace("\r\n", "\n").strip());
        if (words.length() > MAX_CHARS)
            throw refusal(
                    HttpStatus.BAD_REQUEST,
                    "A note is at most " + MAX_CHARS + " characters; this has " + words.length() + ".");
        Key key = Key.of(tenant, agent, conversation);
        if (waiting.size() >= MAX_NOTES) reload(); // a deleted tenant's notes have left the table
        if (waiting.size() >= MAX_NOTES && !waiting.containsKey(key))
            throw refusal(HttpStatus.CONFLICT, MAX_NOTES + " notes are waiting. Withdraw one first.");
        Note note = jdbc.sql("""
            insert into steering_notes values (gen_random_uuid(), ?, ?, ?, ?, ?, now())
            on conflict (tenant, agent, conversation) do update
            set id = excluded.id, note = excluded.note, author = excluded.author, time = excluded.time returning *""")
                .params(tenant, key.agent(), key.conversation(), Secrets.mask(words), author)
                .query(Note.class)
                .single();
        waiting.put(key, note);
        audit.changed(tenant, "Left the steering note " + note.id() + " for '" + key.agent() + "'.");
        return note;
    }

    /** False if it no longer waited. */
    synchronized boolean withdraw(String tenant, UUID id) {
        int deleted = jdbc.sql("delete from steering_notes where tenant = ? and id = ?")
                .params(tenant, id)
                .update();
        if (deleted > 0) audit.changed(tenant, "Withdrew the steering note " + id + ".");
        return waiting.values()
                .removeIf(note -> note.id().equals(id) && note.tenant().equals(tenant));
    }

    /** Never waits for the database. */
    @Nullable
    String take(Context context) {
        if (waiting.isEmpty()) return null;
        List<String> given = new ArrayList<>(1);
        waiting.computeIfPresent(Key.of(context.tenant(), context.agent(), context.conversation()), (key, note) -> {
            taken.add(note.id());
            given.add(note.note());
            return null;
        });
        return given.isEmpty() ? null : given.get(0);
    }

    synchronized void deleteTaken() {
        List<UUID> ids = List.copyOf(taken);
        if (ids.isEmpty()) return;
        jdbc.sql("delete from steering_notes where id in (:ids)")
                .param("ids", ids)
                .update();
        ids.forEach(taken::remove);
    }

    private static ResponseStatusException refusal(HttpStatus status, String detail) {
        return new ResponseStatusException(status, detail);
    }
}
