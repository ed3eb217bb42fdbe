package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.calls.recording.DroppedRecords;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventIds;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The verifier's store. It only queues; one thread writes, and tries again for as long as the database is away. */
@Component
final class VerificationRecorder implements VerifierStore, AutoCloseable {
    private static final int QUEUE_BYTES = 32 << 20;
    private static final int BATCH = 200;
    private static final String INSERT = """
        insert into verifications (id, time, revision, delay_ms, input_tokens, output_tokens, verifier_version,
            steering_version, verified, tenant, outcome, cause, detail, request_id, agent, conversation, route, model,
            provider_model, verifier_model, history, original, answer, note, recall)
        values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing""";

    private final BackgroundJob writer =
            new BackgroundJob("verification-writer", "store verifications, which wait in memory", this::write);
    private final EventIds ids = new EventIds();
    private final Queue<RecordedVerification> queue = new ConcurrentLinkedQueue<>();
    private final Semaphore room = new Semaphore(QUEUE_BYTES);
    private final DroppedRecords losses;
    private final JdbcTemplate jdbc;
    private final SteeringNotes notes;
    private final Comparisons comparisons;

    VerificationRecorder(DatabasePool database, SteeringNotes notes, Comparisons comparisons, DroppedRecords losses) {
        this.comparisons = comparisons;
        this.jdbc = new JdbcTemplate(database.withDeadline(Duration.ofSeconds(30)));
        this.losses = losses;
        this.notes = notes;
        writer.start(Duration.ofMillis(100));
    }

    @Override
    public void record(Verification verification) {
        RecordedVerification recorded = RecordedVerification.of(ids.next(verification.time()), verification);
        if (room.tryAcquire(recorded.size())) queue.add(recorded);
        else losses.add(DroppedRecords.Kind.VERIFICATIONS, 1);
    }

    @Override
    public void compared(CandidateVerdict verdict) {
        comparisons.add(verdict);
    }

    @Override
    public @Nullable String takeNote(Context context) {
        return notes.take(context);
    }

    private void write() {
        notes.deleteTaken();
        while (!queue.isEmpty()) {
            // They leave the queue only once they are stored.
            List<RecordedVerification> batch = queue.stream().limit(BATCH).toList();
            insert(batch);
            batch.forEach(stored -> room.release(queue.remove().size()));
        }
    }

    private void insert(List<RecordedVerification> batch) {
        try {
            jdbc.batchUpdate(
                    INSERT, batch.stream().map(VerificationRecorder::row).toList());
        } catch (DataIntegrityViolationException e) {
            // One bad row must not cost its neighbours their record.
            if (batch.size() == 1) losses.add(DroppedRecords.Kind.REFUSED, 1);
            else batch.forEach(one -> insert(List.of(one)));
        }
    }

    private static Object[] row(RecordedVerification one) {
        Context from = one.context();
        Verification.Cause cause = one.cause();
        Verification.Texts texts = one.storedTexts();
        List<@Nullable Object> values = new ArrayList<>();
        Collections.addAll(
                values,
                one.id(),
                one.time().atOffset(ZoneOffset.UTC),
                from.revision(),
                one.delayMs(),
                one.inputTokens(),
                one.outputTokens(),
                one.verifierVersion(),
                one.steeringVersion(),
                from.verified(),
                from.tenant(),
                StoredText.of(one.outcome()));
        values.add(cause == null ? null : StoredText.of(cause));
        Collections.addAll(
                values,
                one.detail(),
                from.requestId(),
                from.agent(),
                from.conversation(),
                from.route(),
                from.model(),
                from.providerModel(),
                one.verifierModel());
        if (texts == null) values.addAll(Collections.nCopies(5, null));
        else
            Collections.addAll(
                    values, texts.conversation(), texts.original(), texts.answer(), texts.note(), texts.recall());
        return values.stream()
                .map(value -> value instanceof String text ? StoredText.safe(text) : value)
                .toArray();
    }

    @Override
    public void close() {
        writer.stop(Duration.ofSeconds(35));
        losses.add(DroppedRecords.Kind.VERIFICATIONS, queue.size());
    }
}
