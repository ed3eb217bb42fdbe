package dev.toolgate.app.verifier.prompts;

import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One trial on the cases, under way or ended. It lives in the memory of the node that runs it. */
public final class ScoredTrial {
    final CompletableFuture<Void> ended = new CompletableFuture<>();

    private final String author;
    private final Instant started = Instant.now();
    private final int publishedVersion;
    private final String draft;
    private final String publishedModel;
    private final String draftModel;
    private final int total;
    private final Queue<UUID> waiting;
    private final List<Trials.Comparison> turns = new CopyOnWriteArrayList<>();
    private volatile @Nullable String stopped;

    ScoredTrial(
            String author,
            int publishedVersion,
            String draft,
            String publishedModel,
            String draftModel,
            List<UUID> cases) {
        this.author = author;
        this.publishedVersion = publishedVersion;
        this.draft = draft;
        this.publishedModel = publishedModel;
        this.draftModel = draftModel;
        this.total = cases.size();
        this.waiting = new ConcurrentLinkedQueue<>(cases);
    }

    /** Null once there is no more to ask. */
    @Nullable
    UUID next() {
        return stopped == null ? waiting.poll() : null;
    }

    void add(Trials.Comparison turn) {
        if (!ended.isDone()) turns.add(turn);
    }

    /** The requests that are under way run to their end, unheeded. */
    synchronized void stop(String why) {
        if (ended.isDone()) return;
        stopped = why;
        ended.complete(null);
    }

    public boolean running() {
        return !ended.isDone();
    }

    /** Why it ended early, if it did. */
    public @Nullable String stopped() {
        return stopped;
    }

    public String author() {
        return author;
    }

    public Instant started() {
        return started;
    }

    public String draft() {
        return draft;
    }

    public int total() {
        return total;
    }

    public Trials.Report report() {
        List<Trials.Comparison> all = List.copyOf(turns);
        return new Trials.Report(publishedVersion, all, Score.of(all, publishedModel, draftModel));
    }
}
