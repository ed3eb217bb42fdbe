package dev.toolgate.verifier;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.spi.Verification.Cause;
import dev.toolgate.spi.Verification.Result;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.RequestBody;
import io.undertow.util.HeaderMap;
import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/**
 * One due turn, for any format, whole or streamed. It stands between the provider and the gate, so whichever reply it
 * hands on is judged like any other. Whatever fails, the original is handed on.
 *
 * <pre>
 * GATHERING --the reply ends--> DECIDING --pass, failure, or the recall's end--> DONE
 *     `--an error, too large, the breaker is open--> PASSING
 * </pre>
 */
final class CheckedTurn implements ReplyListener, Flow {
    record Parts(
            Sender provider,
            Critic critic,
            CandidateCheck candidate,
            Breaker breaker,
            TurnCounters.Counter counter,
            VerificationDraft report,
            XnioIoThread thread,
            Executor workers) {}

    private record Material(Completion completion, String conversation) {}

    private enum State {
        GATHERING,
        PASSING,
        DECIDING,
        DONE
    }

    private static final int MAX_HELD_BYTES = 1 << 20;
    private static final int SHORT_BYTES = 32 * 1024;

    private final VerifierInput subject;
    private final VerifierSettings settings;
    private final Parts parts;
    private final VerificationDraft report;
    private final Outbound request;
    private final ReplyListener next;
    private final boolean holding;
    private CompletableFuture<String> conversation = CompletableFuture.completedFuture("");
    private ByteArrayOutputStream original = new ByteArrayOutputStream();
    private State state = State.GATHERING;
    private @Nullable Flow flow;
    private @Nullable Capture recall;

    CheckedTurn(VerifierInput subject, Parts parts, Outbound request, ReplyListener next) {
        this.subject = subject;
        this.settings = subject.setup().settings();
        this.parts = parts;
        this.report = parts.report();
        this.request = request;
        this.next = next;
        this.holding = !subject.inShadow();
    }

    Flow start() {
        if (!parts.breaker().wouldAdmit(settings)) {
            state = State.PASSING;
            report.file(Result.SKIPPED, Cause.BREAKER_OPEN, "");
        } else {
            // Written while the model is still answering, so that nobody waits for it.
            conversation = conversation.thenApplyAsync(
                    none -> Transcript.of(subject.last(requireNonNullElse(settings.maxHistory(), Integer.MAX_VALUE))),
                    parts.workers());
        }
        flow = parts.provider().send(request, this);
        return this;
    }

    @Override
    public void head(int status, HeaderMap headers) {
        if (status >= 300) state = State.PASSING;
        next.head(status, headers);
    }

    @Override
    public void data(byte[] bytes) {
        if (state == State.PASSING || !holding) next.data(bytes);
        if (state != State.GATHERING) return;
        original.writeBytes(bytes);
        if (original.size() <= MAX_HELD_BYTES) return;
        report.file(Result.SKIPPED, Cause.TOO_LARGE, "");
        letPass();
    }

    @Override
    public void fail(Failure failure) {
        if (state == State.GATHERING) letPass();
        next.fail(failure);
    }

    private void letPass() {
        state = State.PASSING;
        if (holding) next.data(original.toByteArray());
        original = new ByteArrayOutputStream(0);
    }

    @Override
    public void end() {
        if (state == State.PASSING) {
            next.end();
            return;
        }
        state = State.DECIDING;
        if (holding) report.held();
        CompletableFuture<Optional<Material>> material = conversation.isDone() && original.size() < SHORT_BYTES
                ? conversation.thenApply(this::read)
                : conversation
                        .thenApplyAsync(this::read, parts.workers())
                        .whenCompleteAsync((read, failed) -> {}, parts.thread());
        material.thenCompose(this::critique).exceptionally(failed -> {
            conclude(
                    Result.FAILED_OPEN,
                    Cause.VERIFIER_ERROR,
                    Failure.from(failed).getMessage());
            return null;
        });
        if (!holding) next.end();
    }

    private Optional<Material> read(String history) {
        return Optional.ofNullable(Completion.read(subject.format(), original.toByteArray()))
                .filter(completion -> settings.verifyToolTurns()
                        ? !completion.isEmpty()
                        : !completion.text().isBlank())
                .map(completion -> new Material(completion, history));
    }

    private CompletableFuture<Void> critique(Optional<Material> read) {
        if (read.isEmpty()) return concluded(Result.SKIPPED, Cause.NO_TEXT, "");
        if (state == State.DONE || !parts.breaker().admit(settings))
            return concluded(Result.SKIPPED, Cause.BREAKER_OPEN, "");
        Material material = read.get();
        String completion = Transcript.of(material.completion());
        report.shown(material.conversation(), completion);
        parts.counter().reset();
        CompletableFuture<Critique> verdict =
                parts.critic().ask(subject.setup().verifier().text(), material.conversation(), completion);
        // The candidate's turn comes after the client's, and comes too if the client has left.
        parts.candidate()
                .beside(
                        verdict.thenApplyAsync(critique -> critique, parts.thread()),
                        material.conversation(),
                        completion);
        return verdict.thenCompose(critique -> act(critique, material.completion()));
    }

    private CompletableFuture<Void> act(Critique critique, Completion first) {
        Cause failure = critique.failure();
        boolean unreachable = failure != null && failure != Cause.BAD_VERDICT;
        parts.breaker().ended(unreachable);
        report.heard(critique);
        if (failure != null)
            return concluded(
                    Result.FAILED_OPEN,
                    failure,
                    unreachable
                            ? critique.answer()
                            : requireNonNull(CriticVerdict.in(critique.answer()).fault()));
        String note = critique.note();
        if (note == null || !holding) return concluded(note == null ? Result.PASSED : Result.SHADOWED, null, "");
        return CompletableFuture.completedFuture(note)
                .thenApplyAsync(this::steered, parts.workers())
                .whenCompleteAsync((steered, failed) -> {}, parts.thread())
                .thenCompose(steered -> recall(steered, first))
                .exceptionally(failed -> {
                    conclude(
                            Result.FAILED_OPEN,
                            Cause.RECALL_FAILED,
                            Failure.from(failed).getMessage());
                    return null;
                });
    }

    private Outbound steered(String note) {
        RequestBody body = new RequestBody(request.body());
        Dialogue dialogue = subject.format().dialogue();
        if (!dialogue.isRepeatable(body))
            throw Reason.BAD_REQUEST.because(
                    "The provider keeps this conversation, so the request cannot be sent again");
        dialogue.instruct(body, subject.setup().steeringFor(note));
        return request.amendedTo(body.toBytes());
    }

    /** The recall is held whole too: only at its end is it known to be fit to take the original's place. */
    private CompletableFuture<Void> recall(Outbound steered, Completion first) {
        if (state == State.DONE) return CompletableFuture.completedFuture(null);
        recall = Capture.start(parts.provider(), steered, 4 * MAX_HELD_BYTES);
        return recall.reply().thenAccept(reply -> {
            Upstreams.Target asked =
                    requireNonNull(subject.upstreams().named(subject.context().route() + ":"));
            ProviderError.refuseIfAny(steered, asked.upstream().access().secrets(), reply);
            Completion second = Completion.read(subject.format(), reply.body().toByteArray());
            if (second == null || second.isEmpty() || second.framing() != first.framing()) {
                throw Reason.UPSTREAM_UNREADABLE.because("The recall was empty, or could not be read");
            }
            report.recalled(second);
            original = reply.body();
            next.replaced(steered);
            next.head(reply.status(), reply.headers());
            conclude(Result.STEERED, null, "");
        });
    }

    private CompletableFuture<Void> concluded(Result result, @Nullable Cause cause, String detail) {
        conclude(result, cause, detail);
        return CompletableFuture.completedFuture(null);
    }

    private void conclude(Result result, @Nullable Cause cause, String detail) {
        if (state == State.DONE) return;
        state = State.DONE;
        report.file(result, cause, detail);
        if (!holding) return;
        next.data(original.toByteArray());
        next.end();
    }

    @Override
    public void pause(boolean paused) {
        if (flow != null) flow.pause(paused);
    }

    /** In shadow mode the check outlives the client's reply. */
    @Override
    public void cancel() {
        if (flow != null) flow.cancel();
        if (state != State.DECIDING || !holding) return;
        state = State.DONE;
        report.file(Result.SKIPPED, Cause.CLIENT_LEFT, "");
        parts.critic().cancel();
        if (recall != null) recall.stop();
    }
}
