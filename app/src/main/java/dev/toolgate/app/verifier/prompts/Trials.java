package dev.toolgate.app.verifier.prompts;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.verifier.cases.VerifierCase;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Verification;
import dev.toolgate.verifier.Critique;
import java.util.List;
import java.util.Map;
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
     * A conversation with its reply, or how many recent verified turns to take, or else the cases.
     *
     * @param prompt the draft; with a {@code model} it may be left out, and is then the published one
     * @param model the draft's, where it is not the verifier's own
     * @param upstream for a turn that has none, where the model names none
     */
    record Request(
            @Nullable String prompt,
            @Nullable String model,
            @Nullable String conversation,
            @Nullable String completion,
            @Nullable String upstream,
            @Nullable Integer recent,
            boolean cases) {}

    /** Both verdicts on one turn. A pasted turn has no {@code verification}, and only a case has a {@code caseId} and what it {@code expect}s. */
    public record Comparison(
            @Nullable UUID verification,
            @Nullable UUID caseId,
            VerifierCase.@Nullable Expect expect,
            String title,
            String completion,
            Critique published,
            Critique draft) {
        /** Whether one prompt steers where the other passes. A failure is no verdict. */
        @JsonProperty
        public boolean changed() {
            return !failed() && (published.note() == null) != (draft.note() == null);
        }

        public boolean failed() {
            return published.failure() != null || draft.failure() != null;
        }

        public boolean fixed() {
            return changed() && isRight(draft);
        }

        /** Whether the draft gave a verdict, and both were wrong. */
        public boolean stillWrong() {
            return !failed() && !changed() && !isRight(draft);
        }

        boolean isRight(Critique said) {
            return said.failure() == null
                    && expect == (said.note() == null ? VerifierCase.Expect.PASS : VerifierCase.Expect.STEER);
        }
    }

    /** Only a trial on the cases has a score. */
    public record Report(
            int publishedVersion,
            List<Comparison> data,
            @Nullable Score score) {}

    record Turn(
            @Nullable UUID verification,
            @Nullable VerifierCase kept,
            String upstream,
            String conversation,
            String completion) {
        static Turn of(VerifierCase kept, String otherwise) {
            return new Turn(
                    kept.verification(),
                    kept,
                    kept.upstream().isEmpty() ? otherwise : kept.upstream(),
                    kept.conversation(),
                    kept.completion());
        }
    }

    record Side(VerifierSettings settings, String prompt) {
        String model() {
            return requireNonNull(settings.model()).name();
        }
    }

    record Sides(Snapshot snapshot, int version, Side published, Side draft) {}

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

    Sides sides(String tenant, Request request) {
        Snapshot snapshot = live.get();
        if (!snapshot.tenants().containsKey(tenant)) throw Tenants.unknown(tenant);
        VerifierSetup setup = snapshot.tenant(tenant).verifier();
        String model = requireNonNullElse(request.model(), "");
        String draft = requireNonNullElse(
                request.prompt(), model.isBlank() ? "" : setup.verifier().text());
        PromptName.VERIFIER.require(draft);
        if (setup.settings().model() == null)
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "The verifier has no model. Choose one in its settings first.");
        Map<String, String> other = VerifierFormat.texts(setup.settings());
        if (!model.isBlank()) other.put("model", model);
        try {
            return new Sides(
                    snapshot,
                    setup.verifier().version(),
                    new Side(setup.settings(), setup.verifier().text()),
                    new Side(VerifierFormat.fromTexts(other), draft));
        } catch (InvalidDocumentException e) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, e.getMessage(), e);
        }
    }

    Report run(String tenant, Request request) {
        Sides sides = sides(tenant, request);
        List<Turn> turns = request.recent() == null ? List.of(pasted(request)) : recent(tenant, request.recent());
        if (!running.tryAcquire())
            throw new ResponseStatusException(
                    HttpStatus.CONFLICT, "Too many trials are under way. Try again when one has ended.");
        try {
            List<CompletableFuture<Comparison>> started =
                    turns.stream().map(turn -> compare(sides, turn)).toList();
            return new Report(
                    sides.version(),
                    started.stream().map(CompletableFuture::join).toList(),
                    null);
        } finally {
            running.release();
        }
    }

    /** A case's own texts are not repeated whole, since there may be a thousand. */
    CompletableFuture<Comparison> compare(Sides sides, Turn turn) {
        VerifierCase kept = turn.kept();
        return ask(sides, sides.published(), turn)
                .thenCombine(
                        ask(sides, sides.draft(), turn),
                        (before, after) -> kept == null
                                ? new Comparison(turn.verification(), null, null, "", turn.completion(), before, after)
                                : new Comparison(
                                        turn.verification(),
                                        kept.id(),
                                        kept.expect(),
                                        kept.title(),
                                        start(turn.completion()),
                                        brief(before),
                                        brief(after)));
    }

    private static Critique brief(Critique said) {
        return new Critique(
                said.note() == null ? null : start(said.note()),
                said.failure(),
                start(said.answer()),
                said.inputTokens(),
                said.outputTokens());
    }

    private static String start(String text) {
        return text.length() <= 2000 ? text : text.substring(0, 2000) + "…";
    }

    private CompletableFuture<Critique> ask(Sides sides, Side side, Turn turn) {
        return proxy.get()
                .verifier()
                .tryOut(
                        sides.snapshot(),
                        side.settings(),
                        turn.upstream(),
                        side.prompt(),
                        turn.conversation(),
                        turn.completion());
    }

    private static Turn pasted(Request request) {
        String completion = requireNonNullElse(request.completion(), "");
        if (completion.isBlank())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Give the completion: the agent's reply that is to be judged.");
        return new Turn(
                null,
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
                    return new Turn(
                            recorded.id(), null, recorded.context().route(), texts.conversation(), texts.original());
                })
                .toList();
    }
}
