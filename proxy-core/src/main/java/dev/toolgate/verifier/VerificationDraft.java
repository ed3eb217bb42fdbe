package dev.toolgate.verifier;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Gathers the record of one verification, and files it once. */
final class VerificationDraft {
    private final VerifierStore store;
    private final VerifierInput subject;
    private final VerifierModel model;
    private final Instant time = Instant.now();
    private @Nullable Instant heldSince;
    private boolean filed;
    private String conversation = "";
    private String original = "";
    private String answer = "";
    private String note = "";
    private String recall = "";
    private long inputTokens;
    private long outputTokens;

    VerificationDraft(VerifierStore store, VerifierInput subject, VerifierModel model) {
        this.store = store;
        this.subject = subject;
        this.model = model;
    }

    /** The original is complete: from here on the client waits for the verifier alone. */
    void held() {
        heldSince = Instant.now();
    }

    void shown(String conversation, String original) {
        this.conversation = conversation;
        this.original = original;
    }

    void heard(Critique critique) {
        answer = critique.answer();
        note = requireNonNullElse(critique.note(), "");
        inputTokens += critique.inputTokens();
        outputTokens += critique.outputTokens();
    }

    void recalled(Completion completion) {
        recall = Transcript.of(completion);
        inputTokens += completion.inputTokens();
        outputTokens += completion.outputTokens();
    }

    void file(Verification.Result result, Verification.@Nullable Cause cause, String detail) {
        if (filed) return;
        filed = true;
        VerifierSetup setup = subject.setup();
        store.record(new Verification(
                time,
                subject.context(),
                result,
                cause,
                detail,
                model.name(),
                setup.verifier().version(),
                setup.steering().version(),
                heldSince == null ? Duration.ZERO : Duration.between(heldSince, Instant.now()),
                inputTokens,
                outputTokens,
                setup.settings().keepText()
                        ? new Verification.Texts(conversation, original, answer, note, recall)
                        : null));
    }
}
