package dev.toolgate.app.workbench.review;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.guard.sensitive.Secrets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The marks on a tenant's calls: at most one on each. */
@Service
class CallMarks {
    static final int MAX_NOTE_LENGTH = 2_000;

    private final JdbcClient jdbc;
    private final AuditLog audit;

    CallMarks(JdbcClient jdbc, AuditLog audit) {
        this.audit = audit;
        this.jdbc = jdbc;
    }

    /** Replaces the call's mark. A secret in the note is masked, since notes are exported. */
    void set(RecordedCall call, Mark.Kind kind, String note, String actor) {
        if (note.length() > MAX_NOTE_LENGTH)
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "A note may have at most " + MAX_NOTE_LENGTH + " characters.");
        jdbc.sql("""
                insert into call_marks (tenant, event_id, kind, note, actor) values (?, ?, ?, ?, ?)
                on conflict (tenant, event_id) do update
                set kind = excluded.kind, note = excluded.note, actor = excluded.actor, time = excluded.time""")
                .params(
                        call.context().tenant(),
                        call.id(),
                        StoredText.of(kind),
                        StoredText.safe(Secrets.mask(note.strip())),
                        actor)
                .update();
        audit.changed(call.context().tenant(), "Marked the call " + call.id() + " as " + StoredText.of(kind) + ".");
    }

    void clear(RecordedCall call) {
        jdbc.sql("delete from call_marks where tenant = ? and event_id = ?")
                .params(call.context().tenant(), call.id())
                .update();
        audit.changed(call.context().tenant(), "Took the mark off the call " + call.id() + ".");
    }

    @Nullable
    Mark on(RecordedCall call) {
        return on(List.of(call)).get(call.id());
    }

    /** By the call's id. The calls are of one tenant. */
    Map<UUID, Mark> on(List<RecordedCall> calls) {
        Map<UUID, Mark> marks = new HashMap<>();
        if (calls.isEmpty()) return marks;
        jdbc.sql("select * from call_marks where tenant = ? and event_id = any(?)")
                .params(
                        calls.get(0).context().tenant(),
                        calls.stream().map(RecordedCall::id).toArray(UUID[]::new))
                .query(row -> {
                    marks.put(
                            row.getObject("event_id", UUID.class),
                            new Mark(
                                    StoredText.constant(Mark.Kind.class, row.getString("kind")),
                                    row.getString("note"),
                                    row.getString("actor"),
                                    row.getTimestamp("time").toInstant()));
                });
        return marks;
    }
}
