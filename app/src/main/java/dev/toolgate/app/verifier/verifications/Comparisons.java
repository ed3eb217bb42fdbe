package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.calls.recording.DroppedRecords;
import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.EventIds;
import dev.toolgate.spi.Verification;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Records and reads a candidate prompt's verdicts. They wait in memory, within a bound, while the database is away. */
@Component
public final class Comparisons implements AutoCloseable {
    private static final int QUEUE_CHARACTERS = 4 << 20;
    private static final int PAGE = 25;

    public record Counts(long agreed, long candidateSteers, long publishedSteers, long failed) {
        public long turns() {
            return agreed + candidateSteers + publishedSteers + failed;
        }
    }

    /** A turn on which only one prompt steered, with that one's note. */
    public record Disagreement(
            UUID id, boolean candidateSteers, String upstream, String conversation, String completion, String note) {}

    /** Newest first. {@code next} is the {@code before} of the following page. */
    public record Disagreements(
            List<Disagreement> data, @Nullable UUID next) {}

    private record Waiting(UUID id, CandidateVerdict verdict, int size) {}

    private final BackgroundJob writer =
            new BackgroundJob("comparison-writer", "store a candidate prompt's verdicts", this::write);
    private final EventIds ids = new EventIds();
    private final Queue<Waiting> queue = new ConcurrentLinkedQueue<>();
    private final Semaphore room = new Semaphore(QUEUE_CHARACTERS);
    private final JdbcClient jdbc;
    private final DroppedRecords losses;

    Comparisons(DatabasePool database, DroppedRecords losses) {
        this.jdbc = JdbcClient.create(database.withDeadline(Duration.ofSeconds(30)));
        this.losses = losses;
        writer.start(Duration.ofMillis(200));
    }

    void add(CandidateVerdict verdict) {
        Verification.Texts texts = verdict.texts();
        int size = 200
                + (texts == null
                        ? 0
                        : texts.conversation().length()
                                + texts.original().length()
                                + texts.note().length());
        if (room.tryAcquire(size)) queue.add(new Waiting(ids.next(Instant.now()), verdict, size));
        else losses.add(DroppedRecords.Kind.VERIFICATIONS, 1);
    }

    public Counts counts(UUID candidate) {
        return jdbc.sql("""
        select count(*) filter (where outcome = 'agreed') as agreed, count(*) filter (where outcome = 'failed') as failed,
            count(*) filter (where outcome = 'candidate_steers') as candidate_steers,
            count(*) filter (where outcome = 'published_steers') as published_steers
        from verifier_comparisons where candidate = ?""").param(candidate).query(Counts.class).single();
    }

    public Disagreements page(UUID candidate, @Nullable UUID before) {
        List<Disagreement> found =
                select(candidate, "(:id::uuid is null or id < :id::uuid) order by id desc limit " + (PAGE + 1), before);
        return found.size() > PAGE
                ? new Disagreements(found.subList(0, PAGE), found.get(PAGE - 1).id())
                : new Disagreements(found, null);
    }

    public Optional<Disagreement> find(UUID candidate, UUID id) {
        return select(candidate, "id = :id", id).stream().findFirst();
    }

    private List<Disagreement> select(UUID candidate, String which, @Nullable UUID id) {
        return jdbc.sql(
                        "select id, outcome = 'candidate_steers' as candidate_steers, upstream, conversation, completion, note from verifier_comparisons where candidate = :candidate and note is not null and "
                                + which)
                .param("candidate", candidate)
                .param("id", id)
                .query(Disagreement.class)
                .list();
    }

    /** A verdict of a candidate that has been replaced is let go. */
    private void write() {
        for (Waiting next = queue.peek(); next != null; next = queue.peek()) {
            CandidateVerdict verdict = next.verdict();
            Verification.Texts texts = verdict.texts();
            jdbc.sql(
                            "insert into verifier_comparisons (candidate, id, outcome, upstream, conversation, completion, note) select id, ?, ?, ?, ?, ?, ? from verifier_candidates where id = ? on conflict do nothing")
                    .param(next.id())
                    .param(StoredText.of(verdict.agreement()))
                    .param(verdict.upstream())
                    .param(
                            texts == null
                                    ? null
                                    : kept(texts.conversation(), RecordedVerification.MAX_CONVERSATION_CHARS))
                    .param(texts == null ? null : kept(texts.original(), RecordedVerification.MAX_REPLY_CHARS))
                    .param(texts == null ? null : kept(texts.note(), RecordedVerification.MAX_REPLY_CHARS))
                    .param(verdict.candidate())
                    .update();
            room.release(queue.remove().size());
        }
    }

    private static String kept(String text, int limit) {
        return StoredText.safe(StoredText.abridged(text, limit));
    }

    @Override
    public void close() {
        writer.stop(Duration.ofSeconds(5));
    }
}
