package dev.toolgate.verifier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.snapshot.VerifierSettings;
import dev.toolgate.spi.Context;
import dev.toolgate.wire.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A counter for each conversation, in thousandths of a turn. The least recently used are forgotten. */
final class TurnCounters {
    private static final int TURN = 1000;
    private static final int LOOP = 3;

    private record Key(String tenant, String agent, String conversation) {}

    private final Cache<Key, Counter> counters =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();

    Counter counter(Context context) {
        return counters.get(new Key(context.tenant(), context.agent(), context.conversation()), key -> new Counter());
    }

    static final class Counter {
        private long thousandths;
        private long turnsSinceCheck = LOOP;

        /** Counts a turn, and says whether it is due. */
        boolean advance(VerifierInput subject, VerifierSettings settings) {
            boolean followUp = subject.last(1).stream().anyMatch(Message.Result.class::isInstance);
            boolean looping = followUp && settings.verifyOnLoop() && isLooping(subject.last(4 * LOOP));
            synchronized (this) {
                thousandths += followUp ? Math.round(settings.toolFollowupWeight() * TURN) : TURN;
                turnsSinceCheck++;
                // A loop that goes on is checked every third turn, not on each.
                return thousandths >= (long) settings.frequency() * TURN || (looping && turnsSinceCheck >= LOOP);
            }
        }

        synchronized void reset() {
            thousandths = 0;
            turnsSinceCheck = 0;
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
