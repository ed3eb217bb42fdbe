package dev.toolgate.app.cluster.monitoring;

import static java.util.Objects.requireNonNull;

import dev.toolgate.call.Tool;
import dev.toolgate.policy.Surface;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Counts what the proxy reports, on its way to the stores. A count does not depend on its record being kept. */
@Component
public final class MetricCounters {
    private final Map<Surface, Map<Outcome, LongAdder>> calls = new EnumMap<>(Surface.class);
    private final Map<Verification.Result, LongAdder> verifications = adders(Verification.Result.class);
    private final LongAdder stripped = new LongAdder();
    private final LongAdder held = new LongAdder();

    MetricCounters() {
        for (Surface surface : Surface.values()) calls.put(surface, adders(Outcome.class));
    }

    private static <E extends Enum<E>> Map<E, LongAdder> adders(Class<E> kinds) {
        Map<E, LongAdder> adders = new EnumMap<>(kinds);
        for (E kind : kinds.getEnumConstants()) adders.put(kind, new LongAdder());
        return adders;
    }

    LongAdder calls(Surface surface, Outcome outcome) {
        return requireNonNull(requireNonNull(calls.get(surface)).get(outcome));
    }

    LongAdder verifications(Verification.Result result) {
        return requireNonNull(verifications.get(result));
    }

    LongAdder stripped() {
        return stripped;
    }

    LongAdder held() {
        return held;
    }

    public EventSink countEvents(EventSink sink) {
        return new EventSink() {
            @Override
            public CompletableFuture<Void> record(CallEvent event) {
                calls(event.context().surface(), event.outcome()).increment();
                return sink.record(event);
            }

            @Override
            public void stripped(Context context, Tool tool, @Nullable String policy) {
                stripped.increment();
                sink.stripped(context, tool, policy);
            }
        };
    }

    public VerifierStore countVerifications(VerifierStore store) {
        return new VerifierStore() {
            @Override
            public void record(Verification verification) {
                verifications(verification.result()).increment();
                store.record(verification);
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
