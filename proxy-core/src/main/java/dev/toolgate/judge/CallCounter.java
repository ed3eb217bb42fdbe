package dev.toolgate.judge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.Tool;
import dev.toolgate.policy.Condition;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedCounter;
import dev.toolgate.spi.SharedCounter.Tally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts each agent's calls of each tool, for {@code calls_above}. A window is counted in seconds up to two minutes, in
 * minutes up to two hours, and in hours beyond, so a call may count for one such step too long, never too short.
 */
public final class CallCounter implements SharedCounter {
    /** How many steps another node's clock may be ahead of this one's. */
    private static final int SKEW = 5;

    private record Key(String tenant, String agent, String tool) {
        Key(Context context, Tool tool) {
            this(context.tenant(), cut(context.agent()), cut(tool.name()).toLowerCase(Locale.ROOT));
        }

        // A key of every request: a record's own methods are slow until they are fully compiled.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that
                    && tenant.equals(that.tenant)
                    && agent.equals(that.agent)
                    && tool.equals(that.tool);
        }

        @Override
        public int hashCode() {
            return 31 * (31 * tenant.hashCode() + agent.hashCode()) + tool.hashCode();
        }

        private static String cut(String name) {
            return name.substring(0, Math.min(256, name.length()));
        }
    }

    /** Guarded by the history that holds it. */
    private static final class Ring {
        final long stepMillis;
        final long reachMillis;
        final int[] counts;
        /** The part of the counts that has not been drained; null for none. */
        int @Nullable [] unshared;

        long newest;

        Ring(Duration step, Duration reach) {
            this.stepMillis = step.toMillis();
            this.reachMillis = reach.toMillis();
            this.counts = new int[(int) reach.dividedBy(step) + 1 + SKEW];
        }

        void add(long now) {
            advanceTo(now / stepMillis);
            if (unshared == null) unshared = new int[counts.length];
            int at = index(newest);
            counts[at]++;
            unshared[at]++;
        }

        long sum(long now, Duration window) {
            long sum = 0;
            for (long step = Math.max((now - window.toMillis()) / stepMillis, oldest()); step <= newest; step++)
                sum += counts[index(step)];
            return sum;
        }

        void drain(Key key, List<Tally> into) {
            if (unshared == null) return;
            JsonNode name = JsonNodeFactory.instance
                    .arrayNode()
                    .add(key.tenant())
                    .add(key.agent())
                    .add(key.tool())
                    .add(stepMillis);
            for (long step = oldest(); step <= newest; step++) {
                int calls = unshared[index(step)];
                if (calls > 0) into.add(new Tally(name, step, 0, calls, (step + 1) * stepMillis + reachMillis));
            }
            unshared = null;
        }

        void merge(long step, long total, long now) {
            if (step < oldest() || step > now / stepMillis + SKEW) return;
            advanceTo(step);
            int at = index(step);
            long all = total + (unshared == null ? 0 : unshared[at]);
            counts[at] = (int) Math.min(Integer.MAX_VALUE, Math.max(counts[at], all));
        }

        private void advanceTo(long step) {
            for (long stale = Math.max(newest + 1, step - counts.length + 1); stale <= step; stale++) {
                counts[index(stale)] = 0;
                if (unshared != null) unshared[index(stale)] = 0;
            }
            newest = Math.max(newest, step);
        }

        private long oldest() {
            return newest - counts.length + 1;
        }

        private int index(long step) {
            return (int) (step % counts.length);
        }
    }

    /** One agent's calls of one tool. Its fields are guarded by itself. */
    private static final class History {
        final Ring[] rings = {
            new Ring(Duration.ofSeconds(1), Duration.ofMinutes(2)),
            new Ring(Duration.ofMinutes(1), Duration.ofHours(2)),
            new Ring(Duration.ofHours(1), Condition.MAX_WINDOW)
        };
        /** How many calls this node has added. */
        long added;

        synchronized void add(long now) {
            added++;
            for (Ring ring : rings) ring.add(now);
        }

        synchronized long within(Duration window, long now) {
            int finest = 0;
            while (finest < rings.length - 1 && rings[finest].reachMillis < window.toMillis()) finest++;
            return rings[finest].sum(now, window);
        }

        synchronized long added() {
            return added;
        }
    }

    /**
     * The counts as one decision sees them, with the calls that it would let through. Deciding takes no lock: if a
     * count that was read has moved by the time of {@link #commit}, the decision is made again.
     */
    final class Ledger {
        private final Context context;
        private final long now;
        private final Map<History, Long> read = new HashMap<>(0);
        private final List<Key> entered = new ArrayList<>(1);

        private Ledger(Context context, long now) {
            this.context = context;
            this.now = now;
        }

        long within(Tool tool, Duration window) {
            Key key = new Key(context, tool);
            History history = historyOf(key);
            read.putIfAbsent(history, history.added());
            return history.within(window, now) + Collections.frequency(entered, key);
        }

        void enter(Tool tool) {
            entered.add(new Key(context, tool));
        }

        /** Counts the entered calls if {@code passes} then agrees. False, with neither done, if a count has moved. */
        boolean commit(BooleanSupplier passes) {
            synchronized (locks[Math.floorMod(context.agent().hashCode(), locks.length)]) {
                for (Map.Entry<History, Long> seen : read.entrySet()) {
                    if (seen.getKey().added() != seen.getValue()) return false;
                }
                if (passes.getAsBoolean()) entered.forEach(key -> historyOf(key).add(now));
                return true;
            }
        }
    }

    private final Cache<Key, History> histories =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(20_000).build();
    private final Object[] locks = Stream.generate(Object::new).limit(64).toArray();

    Ledger ledger(Context context, long now) {
        return new Ledger(context, now);
    }

    public void count(Context context, Tool tool, long now) {
        historyOf(new Key(context, tool)).add(now);
    }

    public long within(Context context, Tool tool, Duration window, long now) {
        History history = histories.getIfPresent(new Key(context, tool));
        return history == null ? 0 : history.within(window, now);
    }

    @Override
    public List<Tally> drain(long now) {
        List<Tally> tallies = new ArrayList<>();
        histories.asMap().forEach((key, own) -> {
            synchronized (own) {
                for (Ring ring : own.rings) ring.drain(key, tallies);
            }
        });
        return tallies;
    }

    @Override
    public void merge(JsonNode name, long slot, long total, long now) {
        History own = historyOf(new Key(
                name.path(0).asText(), name.path(1).asText(), name.path(2).asText()));
        synchronized (own) {
            for (Ring ring : own.rings) if (ring.stepMillis == name.path(3).asLong()) ring.merge(slot, total, now);
        }
    }

    private History historyOf(Key key) {
        return histories.get(key, absent -> new History());
    }
}
