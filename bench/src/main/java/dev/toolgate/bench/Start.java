package dev.toolgate.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** The time from launch until the proxy and the dashboard are ready, on a data folder that has been used before. */
final class Start {
    private static final int TARGET_SECONDS = 10;

    private Start() {}

    static boolean run(int restarts) throws IOException, InterruptedException {
        try (var provider = new Provider(OutputStream::close);
                var toolgate = new ToolgateProcess(provider.url())) {
            System.out.printf("%.1f s on a new data folder%n", toolgate.startSeconds());
            toolgate.post("/api/import", Workload.policies(20));
            double[] seconds = new double[restarts];
            for (int i = 0; i < restarts; i++) {
                toolgate.restart();
                seconds[i] = toolgate.startSeconds();
            }
            double median = Figures.median(Arrays.stream(seconds));
            return Figures.report(
                    median <= TARGET_SECONDS,
                    "%.1f s on an existing one, the median of %d; %.1f s at worst (target %d s)"
                            .formatted(
                                    median,
                                    restarts,
                                    Arrays.stream(seconds).max().orElseThrow(),
                                    TARGET_SECONDS));
        }
    }
}
