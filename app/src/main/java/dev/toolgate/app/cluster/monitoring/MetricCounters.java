package dev.toolgate.app.cluster.monitoring;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.RequestLog;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Counts what the proxy reports, on its way to the stores. A count does not depend on its record being kept. */
@Component
public final class MetricCounters implements RequestLog {
    final PrometheusRegistry registry = new PrometheusRegistry();
    private final Counter requests = counter("requests", "Requests to the proxy that have ended", "route", "status");
    private final Counter failures =
            counter("failures", "Requests that Toolgate ended with an error of its own", "reason");
    private final Counter calls = counter("calls", "Tool calls judged", "surface", "outcome");
    private final Counter verifications = counter("verifications", "Turns that were due for the verifier", "outcome");
    private final Counter stripped = counter("stripped_definitions", "Tool definitions hidden from a model or client");
    private final Counter masked = counter("masked_values", "Secrets and other values masked in tools' results");
    private final Histogram durations = Histogram.builder()
            .name("toolgate_request_duration_seconds")
            .help("From a request's head to its reply's end, the provider's time included")
            .labelNames("route")
            .classicOnly()
            .classicUpperBounds(0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 600)
            .withoutExemplars()
            .register(registry);
    final LongAdder open = new LongAdder();
    final LongAdder held = new LongAdder();

    /** Known labels start at zero, so that a rate sees their first count. */
    MetricCounters() {
        for (Reason reason : Reason.values()) failures.initLabelValues(reason.code());
        for (Verification.Result result : Verification.Result.values())
            verifications.initLabelValues(StoredText.of(result));
        for (Surface surface : Surface.values()) {
            for (Outcome outcome : Outcome.values())
                calls.initLabelValues(StoredText.of(surface), StoredText.of(outcome));
        }
    }

    private Counter counter(String name, String help, String... labels) {
        return Counter.builder()
                .name("toolgate_" + name)
                .help(help)
                .labelNames(labels)
                .withoutExemplars()
                .register(registry);
    }

    @Override
    public void began() {
        open.increment();
    }

    @Override
    public void ended(String route, int status, long nanos, @Nullable Reason failure) {
        requests.labelValues(route, Integer.toString(status)).inc();
        durations.labelValues(route).observe(nanos / 1e9);
        if (failure != null) failures.labelValues(failure.code()).inc();
        open.decrement();
    }

    public EventSink countEvents(EventSink sink) {
        return new EventSink() {
            @Override
            public CompletableFuture<Void> record(CallEvent event) {
                calls.labelValues(StoredText.of(event.context().surface()), StoredText.of(event.outcome()))
                        .inc();
                return sink.record(event);
            }

            @Override
            public void stripped(Context context, Tool tool, @Nullable String policy) {
                stripped.inc();
                sink.stripped(context, tool, policy);
            }

            @Override
            public void note(Context context, TurnNote note) {
                if (note.masked() > 0) masked.inc(note.masked());
                sink.note(context, note);
            }
        };
    }

    public VerifierStore countVerifications(VerifierStore store) {
        return new VerifierStore() {
            @Override
            public void record(Verification verification) {
                verifications.labelValues(StoredText.of(verification.result())).inc();
                store.record(verification);
            }

            @Override
            public void compared(CandidateVerdict verdict) {
                store.compared(verdict);
            }

            @Override
            public @Nullable String takeNote(Context context) {
                return store.takeNote(context);
            }
        };
    }

    public ApprovalStore countHolds(ApprovalStore store) {
        return new ApprovalStore() {
            @Override
            public CompletableFuture<Ending> hold(Hold hold) {
                held.increment();
                return store.hold(hold).whenComplete((ending, failure) -> held.decrement());
            }

            @Override
            public void withdraw(Hold hold) {
                store.withdraw(hold);
            }
        };
    }
}
