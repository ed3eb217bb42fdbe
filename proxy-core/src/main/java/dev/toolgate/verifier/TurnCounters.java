package dev.toolgate.verifier;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedState;
import dev.toolgate.wire.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Counts each conversation's turns in the shared state, in thousandths. Each node only adds to a field of its own, so that no turn is
 * lost in a race, and a check notes the sums that it found.
 */
final class TurnCounters {
    private static final int TURN = 1000;
    private static final int LOOP = 3;
    private static final String COUNT = "count/";
    private static final String CHECKED = "checked";

    private final SharedState state;
    private final String own = COUNT + UUID.randomUUID();

    TurnCounters(SharedState state) {
        this.state = state;
    }

    CompletableFuture<?> loaded(Context context) {
        return state.find(key(context));
    }

    Counter counter(Context context) {
        return new Counter(state.local(key(context)));
    }

    private static SharedState.Key key(Context context) {
        return new SharedState.Key(
                context.tenant(), "turns/" + Agents.hash(context.agent() + "\n" + context.conversation()));
    }

    private record Count(long thousandths, long turns) {
        static Count of(JsonNode stored) {
            return new Count(stored.path(0).asLong(), stored.path(1).asLong());
        }

        Count plus(Count more) {
            return new Count(thousandths + more.thousandths, turns + more.turns);
        }

        JsonNode json() {
            return Json.array().add(thousandths).add(turns);
        }
    }

    final class Counter {
        private final SharedState.Entry entry;

        private Counter(SharedState.Entry entry) {
            this.entry = entry;
        }

        /** Counts a turn, and says whether it is due. */
        boolean advance(VerifierInput subject, VerifierSettings settings) {
            boolean followUp = subject.last(1).stream().anyMatch(Message.Result.class::isInstance);
            boolean looping = followUp && settings.verifyOnLoop() && isLooping(subject.last(4 * LOOP));
            var turn = new Count(followUp ? Math.round(settings.toolFollowupWeight() * TURN) : TURN, 1);
            synchronized (TurnCounters.this) {
                // The sum falls behind its last check where retention has taken an old node's count.
                if (sum().turns < Count.of(entry.get(CHECKED)).turns) reset();
                entry.put(own, Count.of(entry.get(own)).plus(turn).json());
            }
            Count sum = sum();
            Count checked = Count.of(entry.get(CHECKED));
            // A loop that goes on is checked every third turn, not on each.
            return sum.thousandths - checked.thousandths >= (long) settings.frequency() * TURN
                    || (looping && (checked.turns == 0 || sum.turns - checked.turns >= LOOP));
        }

        void reset() {
            entry.put(CHECKED, sum().json());
        }

        private Count sum() {
            return entry.all(COUNT).stream()
                    .map(value -> Count.of(value.json()))
                    .reduce(new Count(0, 0), Count::plus);
        }
    }

    private static boolean isLooping(List<Message> history) {
        List<Object> calls = new ArrayList<>();
        List<Object> results = new ArrayList<>();
        for (Message message : history) {
            if (message instanceof Message.Call call) calls.add(call.call());
            if (message instanceof Message.Result result) results.add(result.text());
        }
        return Stream.of(calls, results)
                .allMatch(own -> own.size() >= LOOP
                        && Set.copyOf(own.subList(own.size() - LOOP, own.size()))
                                        .size()
                                == 1);
    }
}
