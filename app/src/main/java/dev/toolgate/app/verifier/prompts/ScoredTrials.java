package dev.toolgate.app.verifier.prompts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.cases.Cases;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Runs trials on the cases: one at a time for a tenant, and two cases at once, each under both prompts. */
@Service
class ScoredTrials implements AutoCloseable {
    private static final int LANES = 2;
    private static final int AT_ONCE = 4;

    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            0,
            2 * LANES * AT_ONCE,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            new CustomizableThreadFactory("scored-trial-"));
    private final Semaphore room = new Semaphore(AT_ONCE);
    private final Cache<UUID, ScoredTrial> latest = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(20)
            .expireAfterWrite(Duration.ofDays(1))
            .build();
    private final Trials trials;
    private final Cases cases;
    private final LastScores scores;
    private final Tenants tenants;

    ScoredTrials(Trials trials, Cases cases, LastScores scores, Tenants tenants) {
        this.trials = trials;
        this.cases = cases;
        this.scores = scores;
        this.tenants = tenants;
    }

    @Nullable
    ScoredTrial latest(String tenant) {
        return latest.getIfPresent(tenants.idOf(tenant));
    }

    void cancel(String tenant) {
        ScoredTrial trial = latest(tenant);
        if (trial != null) trial.stop("It was cancelled.");
    }

    synchronized ScoredTrial start(String actor, String tenant, Trials.Request request) {
        Trials.Sides sides = trials.sides(tenant, request);
        List<UUID> ids = cases.ids(tenant);
        if (ids.isEmpty()) throw conflict("There are no cases yet. Keep some, or add the starter set.");
        ScoredTrial earlier = latest(tenant);
        if (earlier != null && earlier.running())
            throw conflict(earlier.author() + "'s trial is still under way. Wait for it, or cancel it.");
        UUID id = tenants.idOf(tenant);
        if (!room.tryAcquire()) throw conflict("Too many trials are under way. Try again when one has ended.");
        var trial = new ScoredTrial(
                actor,
                sides.version(),
                sides.draft().prompt(),
                sides.published().model(),
                sides.draft().model(),
                ids);
        latest.put(id, trial);
        String upstream = requireNonNullElse(request.upstream(), "");
        var unused = CompletableFuture.allOf(Stream.generate(
                                () -> CompletableFuture.runAsync(() -> work(trial, tenant, sides, upstream), threads))
                        .limit(LANES)
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> save(trial, id, sides))
                .whenComplete((none, failed) -> {
                    room.release();
                    if (failed != null) {
                        LoggerFactory.getLogger(ScoredTrials.class)
                                .warn("A trial on the verifier's cases failed", failed);
                        trial.stop("The cases could not all be read, or the score not stored. The log has the cause.");
                    }
                    trial.ended.complete(null);
                });
        return trial;
    }

    /** A case that has been deleted meanwhile is left out. */
    private void work(ScoredTrial trial, String tenant, Trials.Sides sides, String upstream) {
        for (UUID id = trial.next(); id != null; id = trial.next())
            cases.find(tenant, id)
                    .ifPresent(one -> trial.add(
                            trials.compare(sides, Trials.Turn.of(one, upstream)).join()));
    }

    /** The published prompt's comes last, and so stays where only the models differ. */
    private void save(ScoredTrial trial, UUID tenant, Trials.Sides sides) {
        if (!trial.running()) return;
        Score score = requireNonNull(trial.report().score());
        scores.save(tenant, sides.draft().prompt(), score.draftTally());
        scores.save(tenant, sides.published().prompt(), score.publishedTally());
    }

    private static ResponseStatusException conflict(String why) {
        return new ResponseStatusException(HttpStatus.CONFLICT, why);
    }

    @Override
    public void close() {
        latest.asMap().values().forEach(trial -> trial.stop("Toolgate stopped."));
        threads.shutdownNow();
    }
}
