package dev.toolgate.verifier;

import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import java.time.Clock;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Stops asking a verifier that keeps failing, and lets one attempt through after each cooldown. The limits may change at any time. */
public final class Breaker {
    /** {@code retryAt} is null while it is closed. */
    public record Status(
            boolean open, int failures, @Nullable Instant retryAt) {}

    private final VerifierModel model;
    private final Clock clock;
    private VerifierSettings limits = VerifierSettings.STOCK;
    private Instant lastTry = Instant.EPOCH;
    private int failures;

    Breaker(VerifierModel model, Clock clock) {
        this.model = model;
        this.clock = clock;
    }

    VerifierModel model() {
        return model;
    }

    synchronized boolean wouldAdmit(VerifierSettings settings) {
        limits = settings;
        return !isOpen() || !clock.instant().isBefore(retryAt());
    }

    /** Takes the one attempt that a cooldown allows. */
    synchronized boolean admit(VerifierSettings settings) {
        if (!wouldAdmit(settings)) return false;
        lastTry = clock.instant();
        return true;
    }

    synchronized void ended(boolean failed) {
        failures = failed ? failures + 1 : 0;
        lastTry = clock.instant();
    }

    synchronized Status status() {
        return new Status(isOpen(), failures, isOpen() ? retryAt() : null);
    }

    private boolean isOpen() {
        return failures >= limits.maxConsecutiveFailures();
    }

    private Instant retryAt() {
        return lastTry.plusSeconds(limits.cooldownSeconds());
    }
}
