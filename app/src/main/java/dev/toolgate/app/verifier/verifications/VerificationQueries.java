package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Verification;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Reads and marks recorded verifications, always within one tenant. */
@Service
public class VerificationQueries {
    private static final String FACTS = """
        id, time, revision, delay_ms, input_tokens, output_tokens, verifier_version, steering_version, verified, helpful,
        tenant, outcome, cause, detail, request_id, agent, conversation, route, model, provider_model, verifier_model,
        coalesce(left(note, 200), '') as note_start""";
    private static final String WHOLE =
            "select " + FACTS + ", history, original, answer, note, recall from verifications ";

    /** Newest first. {@code next} is the {@code before} of the following page, and null on the last. */
    public record Listing(
            List<RecordedVerification> data, @Nullable UUID next) {}

    private final JdbcClient jdbc;
    private final AuditLog audit;

    VerificationQueries(JdbcClient jdbc, AuditLog audit) {
        this.audit = audit;
        this.jdbc = jdbc;
    }

    /** The newest whose conversation and original reply were kept, so that they can be verified again. */
    public List<RecordedVerification> recentWithTexts(String tenant, int limit) {
        return jdbc.sql(WHOLE + "where tenant = ? and outcome <> 'skipped' and original <> '' order by id desc limit ?")
                .params(StoredText.safe(tenant), limit)
                .query(VerificationQueries::read)
                .list();
    }

    /** Like a page of calls, it examines at most {@link EventQueries#SCAN} rows. */
    public Listing inConversation(String tenant, String conversation, @Nullable UUID before, int limit) {
        VerificationFilter all = VerificationFilter.of(tenant, Map.of(), null).before(before);
        UUID floor = all.select(jdbc, "id", "order by id desc limit 1 offset " + EventQueries.SCAN)
                .query(UUID.class)
                .optional()
                .orElse(null);
        Listing found = page(
                VerificationFilter.of(tenant, Map.of("conversation", conversation), null)
                        .since(floor)
                        .before(before),
                limit);
        return found.next() == null ? new Listing(found.data(), floor) : found;
    }

    /** With its texts. An unknown id is a 404. */
    public RecordedVerification get(String tenant, UUID id) {
        return jdbc.sql(WHOLE + "where tenant = ? and id = ?")
                .params(StoredText.safe(tenant), id)
                .query(VerificationQueries::read)
                .optional()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No verification has this id."));
    }

    Listing page(VerificationFilter filter, int limit) {
        List<RecordedVerification> found = filter.select(
                        jdbc, FACTS + ", null as history", "order by id desc limit " + (limit + 1))
                .query(VerificationQueries::read)
                .list();
        return found.size() > limit
                ? new Listing(found.subList(0, limit), found.get(limit - 1).id())
                : new Listing(found, null);
    }

    boolean any(String tenant) {
        return jdbc.sql("select exists (select from verifications where tenant = ?)")
                .param(tenant)
                .query(Boolean.class)
                .single();
    }

    /** Null takes the mark away. */
    RecordedVerification mark(String tenant, UUID id, @Nullable Boolean helpful) {
        jdbc.sql("update verifications set helpful = ?::boolean where tenant = ? and id = ?")
                .param(helpful)
                .param(tenant)
                .param(id)
                .update();
        RecordedVerification marked = get(tenant, id);
        audit.changed(
                tenant,
                helpful == null
                        ? "Took the mark off the verification " + id + "."
                        : "Marked the verification " + id + (helpful ? " as helpful." : " as not helpful."));
        return marked;
    }

    private static RecordedVerification read(ResultSet row, int index) throws SQLException {
        String cause = row.getString("cause");
        String history = row.getString("history");
        return new RecordedVerification(
                row.getObject("id", UUID.class),
                row.getTimestamp("time").toInstant(),
                StoredText.constant(Verification.Result.class, row.getString("outcome")),
                new Context(
                        row.getString("request_id"),
                        row.getLong("revision"),
                        row.getString("tenant"),
                        row.getString("agent"),
                        row.getBoolean("verified"),
                        row.getString("conversation"),
                        Surface.LLM,
                        row.getString("route"),
                        row.getString("model"),
                        row.getString("provider_model"),
                        "",
                        ""),
                cause == null ? null : StoredText.constant(Verification.Cause.class, cause),
                row.getString("detail"),
                row.getString("verifier_model"),
                row.getInt("verifier_version"),
                row.getInt("steering_version"),
                row.getLong("delay_ms"),
                row.getLong("input_tokens"),
                row.getLong("output_tokens"),
                row.getObject("helpful", Boolean.class),
                row.getString("note_start"),
                history == null
                        ? null
                        : new Verification.Texts(
                                history,
                                row.getString("original"),
                                row.getString("answer"),
                                row.getString("note"),
                                row.getString("recall")));
    }
}
