package dev.toolgate.app.verifier.prompts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Verification;
import dev.toolgate.verifier.Critique;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Asks the verifier's model for a verdict under the published prompt and under a draft. Nothing is recorded. */
@Service
class Trials {
    static final int MAX_RECENT = 10;

    /**
     * A conversation with its reply, or else how many recent verified turns to take.
     *
     * @param upstream for a conversation, where the verifier's model names none
     */
    record Request(
            @Nullable String prompt,
            @Nullable String conversation,
            @Nullable String completion,
            @Nullable String upstream,
            @Nullable Integer recent) {}

    /** Both verdicts on one turn. A pasted turn has no {@code verification}. */
    public record Comparison(@Nullable UUID verification, String completion, Critique published, Critique draft) {
        /** Whether one prompt steers where the other passes. A failure is no verdict. */
        @JsonProperty
        public boolean changed() {
            return published.failure() == null
                    && draft.failure() == null
                    && (published.note() == null) != (draft.note() == null);
        }
    }

    public record Report(int publishedVersion, List<Comparison> data) {}

    private record Turn(@Nullable UUID verification, String upstream, String conversation, String completion) {}

    private final LiveSnapshot live;
    private final RunningProxy proxy;
    private final VerificationQueries verifications;
    /** Each trial holds one of the dashboard's few threads for as long as the model takes. */
    private final Semaphore running = new Semaphore(4);

    Trials(LiveSnapshot live, RunningProxy proxy, VerificationQueries verifications) {
        this.live = live;
        this.proxy = proxy;
        this.verifications = verifications;
    }

    Report run(String tenant, Request request) {
        Snapshot snapshot = live.get();
        if (!snapshot.tenants().containsKey(tenant)) throw Tenants.unknown(tenant);
        VerifierSetup setup = snapshot.tenant(tenant).verifier();
        String draft = requireNonNullElse(request.prompt(), "");
        PromptName.VERIFIER.require(draft);
        if (setup.settings().model() == null)
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "The verifier has no model. Choose one in its settings first.");
        List<Turn> turns = request.recent() == null ? List.of(pasted(request)) : recent(tenant, request.recent());
        if (!running.tryAcquire())
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "Too many trials are under way. Try again when one has ended.");
        try {
            List<CompletableFuture<Comparison>> started = turns.stream()
                    .map(turn -> ask(snapshot, setup, setup.verifier().text(), turn)
                            .thenCombine(
                                    ask(snapshot, setup, draft, turn),
                                    (before, after) ->
                                            new Comparison(turn.verification(), turn.completion(), before, after)))
                    .toList();
            return new Report(
                    setup.verifier().version(),
                    started.stream().map(CompletableFuture::join).toList());
        } finally {
            running.release();
        }
    }

    private CompletableFuture<Critique> ask(Snapshot snapshot, VerifierSetup setup, String prompt, Turn turn) {
        return proxy.get()
                .verifier()
                .tryOut(snapshot, setup.settings(), turn.upstream(), prompt, turn.conversation(), turn.completion());
    }

    private static Turn pasted(Request request) {
        String completion = requireNonNullElse(request.completion(), "");
        if (completion.isBlank())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Give the completion: the agent's reply that is to be judged.");
        return new Turn(
                null,
                requireNonNullElse(request.upstream(), ""),
                requireNonNullElse(request.conversation(), ""),
                completion);
    }

    private List<Turn> recent(String tenant, int count) {
        if (count < 1 || count > MAX_RECENT)
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "'recent' must be from 1 to " + MAX_RECENT + ".");
        return verifications.recentWithTexts(tenant, count).stream()
                .map(recorded -> {
                    Verification.Texts texts = requireNonNull(recorded.texts());
                    return new Turn(recorded.id(), recorded.context().route(), texts.conversation(), texts.original());
                })
                .toList();
    }
}
