package dev.toolgate.app.cluster.monitoring;

import dev.toolgate.server.RequestCounts;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.function.Supplier;

/** The requests by route. They go to Prometheus's own registry, since Micrometer cannot read a histogram that is kept elsewhere. */
record RequestSeries(Supplier<RequestCounts> source) implements MultiCollector {
    @Override
    public MetricSnapshots collect() {
        var requests =
                CounterSnapshot.builder().name("toolgate_requests").help("Requests to the proxy that have ended");
        var durations = HistogramSnapshot.builder()
                .name("toolgate_request_duration_seconds")
                .help("From a request's head to its reply's end, the provider's time included");
        source.get().routes().forEach((route, counts) -> {
            counts.byStatus()
                    .forEach((status, count) -> requests.dataPoint(CounterDataPointSnapshot.builder()
                            .labels(Labels.of("route", route, "status", status.toString()))
                            .value(count.doubleValue())
                            .build()));
            var buckets = ClassicHistogramBuckets.builder();
            counts.byDuration().forEach(buckets::bucket);
            durations.dataPoint(HistogramDataPointSnapshot.builder()
                    .labels(Labels.of("route", route))
                    .classicHistogramBuckets(buckets.build())
                    .sum(counts.totalSeconds())
                    .build());
        });
        return MetricSnapshots.of(requests.build(), durations.build());
    }
}
