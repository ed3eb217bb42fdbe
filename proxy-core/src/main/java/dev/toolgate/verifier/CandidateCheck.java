package dev.toolgate.verifier;

import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** Asks under a candidate prompt too. Nobody waits for it, and it has no bearing on the breaker. */
record CandidateCheck(VerifierInput subject, Supplier<Critic> critic, Semaphore room, VerifierStore store) {
    /** On the turn's I/O thread. A turn for which there is no room is left out of the share. */
    void beside(CompletableFuture<Critique> published, String conversation, String completion) {
        VerifierSetup.Candidate candidate = subject.setup().candidate();
        if (candidate == null || ThreadLocalRandom.current().nextInt(100) >= candidate.percent() || !room.tryAcquire())
            return;
        // Only once the published verdict is in, so that the two do not compete for the provider's limits.
        var unused = published
                .thenCompose(first -> first.failure() != null
                        ? CompletableFuture.completedFuture(null)
                        : critic.get()
                                .ask(candidate.text(), conversation, completion)
                                .thenAccept(second -> file(candidate, first, second, conversation, completion)))
                .whenComplete((none, failed) -> room.release());
    }

    private void file(
            VerifierSetup.Candidate candidate,
            Critique published,
            Critique own,
            String conversation,
            String completion) {
        String note = own.note() == null ? published.note() : published.note() == null ? own.note() : null;
        CandidateVerdict.Agreement agreement = own.failure() != null
                ? CandidateVerdict.Agreement.FAILED
                : note == null
                        ? CandidateVerdict.Agreement.AGREED
                        : own.note() == null
                                ? CandidateVerdict.Agreement.PUBLISHED_STEERS
                                : CandidateVerdict.Agreement.CANDIDATE_STEERS;
        store.compared(new CandidateVerdict(
                candidate.id(),
                agreement,
                subject.context().route(),
                own.failure() == null
                                && note != null
                                && subject.setup().settings().keepText()
                        ? new Verification.Texts(conversation, completion, "", note, "")
                        : null));
    }
}
