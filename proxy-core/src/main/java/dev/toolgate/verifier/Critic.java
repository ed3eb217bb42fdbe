package dev.toolgate.verifier;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.spi.Verification;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Speaker;
import dev.toolgate.wire.WireFormat;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Asks the verifier's model for one verdict, and once more if its answer has the wrong form. */
final class Critic {
    private static final int MAX_ANSWER_BYTES = 4 << 20;

    private final Sender sender;
    private final List<String> secrets;
    private final XnioIoThread thread;
    private final Outbound envelope;
    private final WireFormat format;
    private final Function<String, ObjectNode> opening;
    private final VerifierSettings settings;
    private @Nullable Capture current;
    private long deadline;
    private long inputTokens;
    private long outputTokens;

    /** {@code opening} makes a request with this system message. */
    Critic(
            Sender sender,
            List<String> secrets,
            XnioIoThread thread,
            Outbound envelope,
            WireFormat format,
            Function<String, ObjectNode> opening,
            VerifierSettings settings) {
        this.sender = sender;
        this.secrets = secrets;
        this.thread = thread;
        this.envelope = envelope;
        this.format = format;
        this.opening = opening;
        this.settings = settings;
    }

    /** Called, and completed, on the I/O thread. A failure is a critique too. */
    CompletableFuture<Critique> ask(String prompt, String conversation, String completion) {
        deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(settings.timeoutSeconds());
        RequestBody request = new RequestBody(Json.bytes(opening.apply(prompt)));
        format.dialogue().say(request, Speaker.USER, Transcript.fenced(conversation, completion));
        return send(request)
                .thenCompose(answer -> {
                    CriticVerdict finding = CriticVerdict.in(answer);
                    if (finding.fault() == null) return CompletableFuture.completedFuture(answer);
                    format.dialogue()
                            .say(request, Speaker.ASSISTANT, answer.isBlank() ? "(no answer)" : answer.strip());
                    format.dialogue().say(request, Speaker.USER, finding.correction());
                    return send(request);
                })
                .handle((answer, failed) -> failed == null ? verdict(answer) : failure(Failure.from(failed)));
    }

    void cancel() {
        if (current != null) current.stop();
    }

    private CompletableFuture<String> send(RequestBody request) {
        current = Capture.start(sender, envelope.withBody(request.toBytes()), MAX_ANSWER_BYTES)
                .within(
                        thread,
                        Duration.ofSeconds(settings.ttftTimeoutSeconds()),
                        Duration.ofNanos(Math.max(0, deadline - System.nanoTime())));
        return current.reply().thenApply(reply -> {
            ProviderError.refuseIfAny(envelope, secrets, reply);
            Completion answer = Completion.read(format, reply.body().toByteArray());
            if (answer == null)
                throw Reason.UPSTREAM_UNREADABLE.because(envelope.peer() + " sent a reply that cannot be read");
            inputTokens += answer.inputTokens();
            outputTokens += answer.outputTokens();
            return answer.text();
        });
    }

    private Critique verdict(String answer) {
        CriticVerdict finding = CriticVerdict.in(answer);
        return new Critique(
                finding.note(),
                finding.fault() == null ? null : Verification.Cause.BAD_VERDICT,
                answer,
                inputTokens,
                outputTokens);
    }

    private Critique failure(Failure failure) {
        Verification.Cause cause = failure.reason() == Reason.UPSTREAM_TIMEOUT
                ? Verification.Cause.VERIFIER_TIMEOUT
                : Verification.Cause.VERIFIER_ERROR;
        return new Critique(null, cause, failure.getMessage(), inputTokens, outputTokens);
    }
}
