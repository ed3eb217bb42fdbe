package dev.toolgate.server;

import dev.toolgate.failure.Reason;
import dev.toolgate.transport.ClientReply;
import io.undertow.server.HttpServerExchange;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;

/** Counts the proxy's requests as they end. Every key is Toolgate's own word or a status, so the counts are bounded. */
public final class RequestCounts {
    /** For a client that left before its reply began, as nginx has it. */
    private static final int CLIENT_LEFT = 499;

    private static final int STATUSES = 1000;
    private static final double[] BOUNDS_SECONDS = {
        0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 600, Double.POSITIVE_INFINITY
    };

    /** The ended requests of one route. */
    public static final class OfRoute {
        private final AtomicLongArray statuses = new AtomicLongArray(STATUSES);
        private final AtomicLongArray buckets = new AtomicLongArray(BOUNDS_SECONDS.length);
        private final LongAdder micros = new LongAdder();

        private void add(int status, long nanos) {
            int bucket = 0;
            while (nanos > BOUNDS_SECONDS[bucket] * 1e9) bucket++;
            statuses.incrementAndGet(status);
            buckets.incrementAndGet(bucket);
            micros.add(nanos / 1000);
        }

        public Map<Integer, Long> byStatus() {
            Map<Integer, Long> counts = new TreeMap<>();
            for (int status = 0; status < STATUSES; status++) {
                if (statuses.get(status) > 0) counts.put(status, statuses.get(status));
            }
            return counts;
        }

        /** By the upper bound in seconds. Each request is in one bucket alone. */
        public Map<Double, Long> byDuration() {
            Map<Double, Long> counts = new TreeMap<>();
            for (int bucket = 0; bucket < BOUNDS_SECONDS.length; bucket++)
                counts.put(BOUNDS_SECONDS[bucket], buckets.get(bucket));
            return counts;
        }

        public double totalSeconds() {
            return micros.sum() / 1e6;
        }
    }

    private final Map<String, OfRoute> routes = new ConcurrentHashMap<>();
    private final Map<Reason, Long> failures = new ConcurrentHashMap<>();
    private final LongAdder open = new LongAdder();

    /** Counts the request as open now, and as ended once its reply is written or its connection is lost. */
    void follow(HttpServerExchange exchange, String route, ClientReply reply) {
        long start = System.nanoTime();
        open.increment();
        exchange.addExchangeCompleteListener((ended, next) -> {
            routes.computeIfAbsent(route, name -> new OfRoute())
                    .add(ended.isResponseStarted() ? ended.getStatusCode() : CLIENT_LEFT, System.nanoTime() - start);
            Reason failure = reply.failure();
            if (failure != null) failures.merge(failure, 1L, Long::sum);
            open.decrement();
            next.proceed();
        });
    }

    public Map<String, OfRoute> routes() {
        return Map.copyOf(routes);
    }

    public long failures(Reason reason) {
        return failures.getOrDefault(reason, 0L);
    }

    public long open() {
        return open.sum();
    }
}
