package dev.toolgate.app.workbench.replay;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Truth;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where each conversation of a replay has got to, or on MCP each agent. Only those that a call has marked are kept. */
final class Pasts {
    private static final Duration MCP_MEMORY = Duration.ofHours(1);

    /** @param marked when each condition was last touched */
    private record State(Past past, Map<String, Instant> marked) {}

    private final Cache<List<String>, State> states =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();

    Past before(CallCursor.Row call) {
        State state = states.getIfPresent(key(call));
        if (state == null) return Past.NONE;
        if (!call.target().scope().surface().toServer()) return state.past();
        return state.past()
                .with(state.marked().entrySet().stream()
                        .filter(touched -> touched.getValue().plus(MCP_MEMORY).isBefore(call.time()))
                        .map(touched -> new Past.Mark(touched.getKey(), "", Truth.FALSE, Truth.TRUE))
                        .toList());
    }

    void add(CallCursor.Row call, List<Past.Mark> marks) {
        if (marks.isEmpty()) return;
        State old = states.getIfPresent(key(call));
        var next = new State(before(call).with(marks), old == null ? new HashMap<>() : old.marked());
        marks.forEach(mark -> next.marked().put(mark.condition(), call.time()));
        states.put(key(call), next);
    }

    private static List<String> key(CallCursor.Row call) {
        Scope scope = call.target().scope();
        return scope.surface().toServer() ? List.of(scope.agent()) : List.of(scope.agent(), call.conversation());
    }
}
