package dev.toolgate.app.calls.recording;

import dev.toolgate.app.database.BackgroundJob;
import dev.toolgate.app.database.DatabasePool;
import dev.toolgate.app.launch.Options;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Deletes the records of the UTC days that lie wholly before {@code --retention}. Any number of nodes may do so at once. */
@Component
final class Retention implements AutoCloseable {
    private static final int BATCH = 10_000;

    /** Each table's old rows. Hourly and all-time roll-ups stay. */
    private static final Map<String, String> OLD = Map.of(
            "conversations",
            "last_seen < ?",
            "call_marks",
            "event_id < first_event_id(?)",
            "verifications",
            "id < first_event_id(?)",
            "verifier_comparisons",
            "id < first_event_id(?)",
            "stripped_counts",
            "minute < ?",
            "stripped_writers",
            "time < ?",
            "shared_state",
            "stamp < extract(epoch from ?::timestamptz) * 1000000",
            "rollups",
            "span = 60 and bucket < ?");

    private final BackgroundJob job = new BackgroundJob("retention", "delete old records", this::sweepOnceADay);
    private final JdbcClient jdbc;
    private final int days;
    private LocalDate swept = LocalDate.MIN;

    Retention(DatabasePool database, Options options) {
        this.jdbc = JdbcClient.create(database.withDeadline(Duration.ofMinutes(5)));
        this.days = options.retentionDays();
        job.wake();
        if (days > 0) job.start(Duration.ofMinutes(1));
    }

    private void sweepOnceADay() {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        if (today.equals(swept) || job.isStopping()) return;
        // By the database's clock, so that one node with a wrong date deletes nothing early.
        LocalDate firstKept = jdbc.sql("select least(?, (now() at time zone 'UTC')::date) - ?")
                .params(today, days)
                .query(LocalDate.class)
                .single();
        boolean dropped = jdbc.sql("select drop_events_before(?)")
                .param(firstKept)
                .query(Boolean.class)
                .single();
        OLD.forEach((table, old) -> delete(table, old, firstKept));
        if (dropped && firstKept.plusDays(days).equals(today)) swept = today;
    }

    /** In short transactions, passing over the rows that another node is deleting. */
    private void delete(String table, String old, LocalDate firstKept) {
        String sql =
                "delete from %1$s where ctid = any (array(select ctid from %1$s where %2$s limit %3$d for update skip locked))"
                        .formatted(table, old, BATCH);
        int deleted = BATCH;
        while (deleted == BATCH && !job.isStopping())
            deleted = jdbc.sql(sql)
                    .param(firstKept.atStartOfDay().atOffset(ZoneOffset.UTC))
                    .update();
    }

    @Override
    public void close() {
        job.stop(Duration.ofMillis(1));
    }
}
