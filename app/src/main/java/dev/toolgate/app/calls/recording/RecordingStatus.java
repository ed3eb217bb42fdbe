package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.database.DatabasePool;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** How this node's records are faring, for the API, the pages and metrics. It never asks the database. */
@Component
public final class RecordingStatus {
    private static final Duration NOTICE_LASTS = Duration.ofDays(1);

    /** {@code storing} is false while calls cannot be written to it, whether or not it answers */
    public record DatabaseState(boolean up, @Nullable Instant downSince, boolean storing) {}

    public record SpoolState(long bytes, long capacityBytes, boolean writable) {}

    /** {@code dropped} counts records by the name of their {@link DroppedRecords.Kind}, since the start */
    public record Report(
            DatabaseState database,
            SpoolState spool,
            Map<String, Long> dropped,
            @Nullable Instant lastDropped) {}

    private final DatabasePool database;
    private final EventRecorder recorder;
    private final DroppedRecords losses;

    RecordingStatus(DatabasePool database, EventRecorder recorder, DroppedRecords losses) {
        this.database = database;
        this.recorder = recorder;
        this.losses = losses;
    }

    public Report report() {
        Instant downSince = database.downSince();
        Spool spool = recorder.spool();
        Map<String, Long> dropped = new LinkedHashMap<>();
        for (DroppedRecords.Kind kind : DroppedRecords.Kind.values())
            dropped.put(StoredText.of(kind), losses.count(kind));
        return new Report(
                new DatabaseState(downSince == null, downSince, downSince == null && !recorder.isFailing()),
                new SpoolState(spool.bytes(), spool.capacity(), !spool.isFailing()),
                dropped,
                losses.latest());
    }

    /** Whether calls that the database does not take are being lost. */
    public boolean isDropping() {
        Instant latest = losses.latest();
        return recorder.spool().isFailing()
                || (latest != null && latest.plusSeconds(60).isAfter(Instant.now()));
    }

    /** What every page warns of. */
    public List<String> notices() {
        List<String> notices = new ArrayList<>();
        if (recorder.isFailing() && !database.isDown())
            notices.add("The database is not taking new calls, "
                    + (isDropping() ? "and the spool has no room, so some are dropped." : "so they wait in the spool.")
                    + " The log has the cause.");
        if (recorder.spool().isFailing())
            notices.add(
                    "The spool cannot be written, so an outage or a crash would lose calls. The log has the cause.");
        Instant latest = losses.latest();
        if (latest != null && latest.plus(NOTICE_LASTS).isAfter(Instant.now())) notices.add(losses.inWords());
        return notices;
    }
}
