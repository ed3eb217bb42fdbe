package dev.toolgate.judge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.KnownClient;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Past;
import dev.toolgate.policy.Truth;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.SharedState;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One request's view of its conversation's {@link Past}, which is kept in the shared state: a field for each condition
 * that a call has touched. Calls to MCP servers have no conversation, so theirs is the agent's last hour.
 */
final class KeptPast {
    private static final long HOUR_MILLIS = 3_600_000;
    private static final String ROOT = "root";
    /** Set where a conversation began while the store was away: this node then knows all of it. */
    private static final String BEGAN = "began";

    private final boolean lastHour;
    private final Map<UUID, List<Past.Mark>> held = new ConcurrentHashMap<>();
    private final CompletableFuture<SharedState.Entry> entry;

    KeptPast(SharedState state, Context from, Lineage lineage) {
        lastHour = from.surface().toServer();
        if (lastHour || lineage.parent() == null) {
            entry = state.find(key(from, from.conversation())).thenApply(found -> {
                if (!found.isWhole() && !lineage.underWay()) found.put(BEGAN, BooleanNode.TRUE);
                return found;
            });
            return;
        }
        // A subagent notes whose state it shares, since its own subagents will name only it.
        SharedState.Key parent = key(from, lineage.parent());
        entry = state.find(parent).thenCompose(found -> {
            TextNode root = TextNode.valueOf(found.get(ROOT).asText(parent.name()));
            SharedState.Entry own = state.local(key(from, lineage.own()));
            if (isKnown(found) && !own.get(ROOT).equals(root)) own.put(ROOT, root);
            return state.find(new SharedState.Key(from.tenant(), root.textValue()));
        });
    }

    /** Nothing else may be called before this has completed. It never fails. */
    CompletableFuture<?> loaded() {
        return entry;
    }

    /** The calls of this request that wait for an operator may yet be let through, so they count as unknown. */
    Past now() {
        Past past = new Past(this::stored);
        for (List<Past.Mark> marks : held.values())
            past = past.with(marks.stream().map(Past.Mark::doubted).toList());
        return past;
    }

    void hold(UUID hold, List<Past.Mark> marks) {
        held.put(hold, marks);
    }

    void release(UUID hold) {
        held.remove(hold);
    }

    void add(List<Past.Mark> marks) {
        for (Past.Mark mark : marks) {
            Past.Standing after = mark.onto(stored(mark.condition()));
            // Also where nothing seems to change: another node may just have written the opposite.
            entry.join()
                    .put(
                            mark.condition(),
                            Json.array()
                                    .add(after.holds().name())
                                    .add(after.tool())
                                    .add(System.currentTimeMillis()));
        }
    }

    private Past.Standing stored(String condition) {
        JsonNode value = entry.join().get(condition);
        if (!value.isArray() || (lastHour && value.path(2).asLong() < System.currentTimeMillis() - HOUR_MILLIS))
            return isKnown(entry.join()) ? Past.Standing.NOT_YET : Past.Standing.UNKNOWN;
        return new Past.Standing(
                Truth.valueOf(value.path(0).asText()), value.path(1).asText());
    }

    private static boolean isKnown(SharedState.Entry entry) {
        return entry.isWhole() || entry.get(BEGAN).asBoolean();
    }

    /** An agent that goes by its User-Agent keeps its conversations through an upgrade. */
    private SharedState.Key key(Context from, String conversation) {
        String agent = !from.verified()
                        && from.agent().contains("/")
                        && !from.client().isEmpty()
                        && KnownClient.named(from.agent()).equals(from.client())
                ? from.client()
                : from.agent();
        return new SharedState.Key(
                from.tenant(),
                "past/" + Agents.hash(from.verified() + "\n" + agent + (lastHour ? "" : "\n" + conversation)));
    }
}
