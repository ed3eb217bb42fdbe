package dev.toolgate.enforce;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.event.Context;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Tool;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * Counts each agent's calls of each tool, for {@code calls_above}. A window is counted in seconds up to two minutes, in
 * minutes up to two hours, and in hours beyond, so a call may count for one such step too long, never too short.
 */
final class CallCounter {
    private record Key(String tenant, String agent, String tool) {
        Key(Context context, Tool tool) {
            this(
                    context.tenant(),
                    context.agent(),
                    tool.name()
                            .substring(0, Math.min(256, tool.name().length()))
                            .toLowerCase(Locale.ROOT));
        }
    }

    private static final class Ring {
        final long stepMillis;
        final int[] counts;
        long newest;

        Ring(Duration step, Duration reach) {
            this.stepMillis = step.toMillis();
            this.counts = new int[(int) reach.dividedBy(step) + 1];
        }

        synchronized void add(long now, int calls) {
            long step = now / stepMillis;
            for (long stale = Math.max(newest + 1, step - counts.length + 1); stale <= step; stale++)
                counts[(int) (stale % counts.length)] = 0;
            newest = Math.max(newest, step);
            counts[(int) (newest % counts.length)] += calls;
        }

        boolean reaches(Duration window) {
            return window.toMillis() <= stepMillis * (counts.length - 1);
        }

        synchronized long sum(long now, Duration window) {
            long sum = 0;
            for (long step = Math.max((now - window.toMillis()) / stepMillis, newest - counts.length + 1);
                    step <= newest;
                    step++) {
                sum += counts[(int) (step % counts.length)];
            }
            return sum;
        }
    }

    private final Cache<Key, List<Ring>> rings =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();

    void count(Context context, Tool tool, long now) {
        List<Ring> own = rings.get(
                new Key(context, tool),
                key -> List.of(
                        new Ring(Duration.ofSeconds(1), Duration.ofMinutes(2)),
                        new Ring(Duration.ofMinutes(1), Duration.ofHours(2)),
                        new Ring(Duration.ofHours(1), Condition.MAX_WINDOW)));
        for (Ring ring : own) ring.add(now, 1);
    }

    long within(Context context, Tool tool, Duration window, long now) {
        List<Ring> own = rings.getIfPresent(new Key(context, tool));
        if (own == null) return 0;
        return own.stream()
                .filter(ring -> ring.reaches(window))
                .findFirst()
                .orElse(own.get(own.size() - 1))
                .sum(now, window);
    }
}
