package dev.toolgate.app.calls.recording;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.spi.Outcome;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Counts the records that this node has dropped since it started, and says so in the log now and then. */
@Component
public final class DroppedRecords {
    private static final Logger LOG = LoggerFactory.getLogger(DroppedRecords.class);
    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

    public enum Kind {
        ALLOWED_CALLS("of allowed calls"),
        OTHER_CALLS("of blocked, shadowed or failed calls"),
        STRIPPED_DEFINITIONS("of stripped definitions"),
        VERIFICATIONS("of verifications"),
        DAMAGED("damaged in the spool"),
        REFUSED("refused by the database");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    private final Map<Kind, LongAdder> counts = new EnumMap<>(Kind.class);
    private volatile @Nullable Instant latest;
    private Instant warned = Instant.EPOCH;

    DroppedRecords() {
        for (Kind kind : Kind.values()) counts.put(kind, new LongAdder());
    }

    /** Never blocks. */
    public void add(Kind kind, long count) {
        if (count == 0) return;
        requireNonNull(counts.get(kind)).add(count);
        latest = Instant.now();
    }

    void add(RecordedCall call) {
        add(call.outcome() == Outcome.ALLOWED ? Kind.ALLOWED_CALLS : Kind.OTHER_CALLS, 1);
    }

    long count(Kind kind) {
        return requireNonNull(counts.get(kind)).sum();
    }

    @Nullable
    Instant latest() {
        return latest;
    }

    String inWords() {
        return Stream.of(Kind.values())
                .filter(kind -> count(kind) > 0)
                .map(kind -> String.format(Locale.ROOT, "%,d %s", count(kind), kind.words))
                .collect(joining("; ", "Records dropped since this node started: ", "."));
    }

    void warnNowAndThen() {
        warn(BETWEEN_WARNINGS);
    }

    @PreDestroy
    void warnAtTheEnd() {
        warn(Duration.ZERO);
    }

    private synchronized void warn(Duration quiet) {
        Instant last = latest;
        Instant now = Instant.now();
        if (last == null || last.isBefore(warned) || now.isBefore(warned.plus(quiet))) return;
        warned = now;
        LOG.warn("{}", inWords());
    }
}
