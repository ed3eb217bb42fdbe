package dev.toolgate.verifier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.provider.Access;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Decides which turns are verified, and puts a check in their way. A turn that is not due goes straight on. */
public final class Verifier {
    /** The headers that may be part of a client's own credential. */
    private static final List<String> CREDENTIAL = List.of(
            "Authorization",
            "x-api-key",
            "x-goog-api-key",
            "api-key",
            "anthropic-beta",
            "OpenAI-Organization",
            "OpenAI-Project");

    private final VerifierStore store;
    private final BiFunction<Upstreams.Target, String, Question> questions;
    private final UpstreamClient client;
    private final Executor workers;
    private final Supplier<XnioIoThread> anyThread;
    private final TurnCounters schedule;
    private final Semaphore candidatesUnderWay = new Semaphore(64);
    private final Cache<String, Breaker> breakers =
            Caffeine.newBuilder().maximumSize(10_000).build();

    /** @param questions says how to ask a model, given the path of the checked turn if that went to the same upstream */
    public Verifier(
            VerifierStore store,
            SharedState state,
            BiFunction<Upstreams.Target, String, Question> questions,
            UpstreamClient client,
            Executor workers,
            Supplier<XnioIoThread> anyThread) {
        this.store = store;
        this.schedule = new TurnCounters(state);
        this.questions = questions;
        this.client = client;
        this.workers = workers;
        this.anyThread = anyThread;
    }

    /** Adds the note that an operator left for this conversation, and says whether there was one. */
    public boolean addNote(Context context, VerifierSetup setup, WireFormat format, RequestBody request) {
        String note = store.takeNote(context);
        if (note != null) format.dialogue().instruct(request, setup.steeringFor(note));
        return note != null;
    }

    /** Completes once this node has the conversation's count of turns, or cannot get it. It never fails. */
    public CompletableFuture<?> counted(Context context, VerifierSetup setup) {
        return setup.settings().model() == null ? CompletableFuture.completedFuture(null) : schedule.loaded(context);
    }

    /** What the turn's request should be sent through: the provider itself, unless the turn is due. */
    public Sender intercept(VerifierInput subject, Sender provider, XnioIoThread thread) {
        VerifierSettings settings = subject.setup().settings();
        VerifierModel model = settings.model();
        if (model == null) return provider;
        TurnCounters.Counter counter = schedule.counter(subject.context());
        if (!counter.advance(subject, settings)) return provider;
        Breaker breaker = breakerOf(subject.context().tenant(), model);
        return (request, listener) -> {
            Upstreams.Target target =
                    target(subject.upstreams(), model, subject.context().route());
            boolean sameUpstream =
                    target.upstream().name().equals(subject.context().route());
            Supplier<Critic> critic = () -> critic(target, model, settings, sameUpstream ? request : null, thread);
            var candidate = new CandidateCheck(subject, critic, candidatesUnderWay, store);
            VerificationDraft report = new VerificationDraft(store, subject, model);
            return new CheckedTurn(
                            subject,
                            new CheckedTurn.Parts(
                                    provider, critic.get(), candidate, breaker, counter, report, thread, workers),
                            request,
                            listener)
                    .start();
        };
    }

    /** Runs a prompt on a conversation that is given as text. It spends a stored key alone, and leaves the breaker as it is. */
    public CompletableFuture<Critique> tryOut(
            Snapshot snapshot,
            VerifierSettings settings,
            String defaultUpstream,
            String prompt,
            String conversation,
            String completion) {
        XnioIoThread thread = anyThread.get();
        return CompletableFuture.completedFuture(settings)
                .thenComposeAsync(
                        given -> {
                            VerifierModel model = given.model();
                            if (model == null) throw Reason.BAD_REQUEST.because("No verifier model is set");
                            return critic(
                                            target(snapshot.upstreams(), model, defaultUpstream),
                                            model,
                                            given,
                                            null,
                                            thread)
                                    .ask(prompt, conversation, completion);
                        },
                        thread)
                .exceptionally(failed -> new Critique(
                        null,
                        Verification.Cause.VERIFIER_ERROR,
                        Failure.from(failed).getMessage(),
                        0,
                        0));
    }

    /** The state of a tenant's breaker on this node. */
    public Breaker.Status breaker(String tenant) {
        Breaker breaker = breakers.getIfPresent(tenant);
        return breaker == null ? new Breaker.Status(false, 0, null) : breaker.status();
    }

    /** Another model starts with a clean record. */
    private Breaker breakerOf(String tenant, VerifierModel model) {
        return breakers.asMap()
                .compute(
                        tenant,
                        (name, known) -> known != null && known.model().equals(model)
                                ? known
                                : new Breaker(model, Clock.systemUTC()));
    }

    private static Upstreams.Target target(Upstreams upstreams, VerifierModel model, String defaultUpstream) {
        Upstreams.Target named = upstreams.named(model.name());
        Upstreams.Target target = named != null ? named : upstreams.named(defaultUpstream + ":" + model.name());
        if (target == null)
            throw Reason.BAD_REQUEST.because("The verifier's model '" + model.name() + "' names no upstream");
        return target;
    }

    private Critic critic(
            Upstreams.Target target,
            VerifierModel model,
            VerifierSettings settings,
            @Nullable Outbound checked,
            XnioIoThread thread) {
        HeaderMap clients = checked == null ? new HeaderMap() : checked.headers();
        Upstream upstream = target.upstream();
        Question question = questions.apply(target, checked == null ? "" : checked.target());
        HeaderMap headers = new HeaderMap().put(Headers.CONTENT_TYPE, "application/json");
        question.headers().forEach((name, value) -> headers.put(new HttpString(name), value));
        boolean stored = upstream.access().hasCredential();
        if (!stored)
            CREDENTIAL.stream()
                    .filter(clients::contains)
                    .forEach(name -> headers.put(new HttpString(name), clients.getFirst(name)));
        Outbound envelope = new Outbound(
                "The verifier's upstream '" + upstream.name() + "'",
                upstream.access().baseUrl(),
                Methods.POST,
                question.target(target.providerModel()),
                headers,
                new byte[0]);
        return new Critic(
                upstream.sender(client.on(thread), thread, stored ? Access.Grant.ALL : Access.Grant.HEADERS),
                upstream.access().secrets(),
                thread,
                envelope,
                question.format(),
                system -> question.body(target.providerModel(), system, model.parameters()),
                settings);
    }
}
