package dev.toolgate.judge;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import dev.toolgate.spi.Context;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The calls that this node has just let through in replies, so that each one's hook does not ask about it or count it again. */
final class PassedCalls {
    /** Larger ones would push all others out. Their hooks judge them afresh. */
    private static final int MAX_CHARS = 256 << 10;

    private static final int MAX_WEIGHT = 8 << 20;
    private static final long KEPT_NANOS = TimeUnit.MINUTES.toNanos(10);

    private record Passed(String tool, int times, int weight, long at) {}

    /** Oldest first. Every call is put here, and a plain map does that several times as fast as a cache. */
    private final Map<List<Object>, Passed> passed = new LinkedHashMap<>();

    private int weight;

    void add(Context from, boolean named, ToolCall call, ToolEntry entry) {
        int chars = call.arguments().text().length();
        if (chars > MAX_CHARS || !call.arguments().readable()) return;
        List<Object> key = key(from, named ? from.conversation() : "", call, entry);
        synchronized (this) {
            Passed old = remove(key);
            put(
                    key,
                    new Passed(
                            call.tool().name(),
                            old == null ? 1 : Math.min(old.times() + 1, 100),
                            400 + 4 * chars,
                            System.nanoTime()));
            for (Iterator<Passed> oldest = passed.values().iterator(); weight > MAX_WEIGHT; oldest.remove())
                weight -= oldest.next().weight();
        }
    }

    private void put(List<Object> key, Passed call) {
        passed.put(key, call);
        weight += call.weight();
    }

    private @Nullable Passed remove(List<Object> key) {
        Passed old = passed.remove(key);
        if (old != null) weight -= old.weight();
        return old == null || System.nanoTime() - old.at() > KEPT_NANOS ? null : old;
    }

    /** The name under which the reply had this call, which is then forgotten; null if none did. */
    @Nullable
    String take(Context from, ToolCall call, ToolEntry entry) {
        if (!call.arguments().readable()) return null;
        for (String conversation : List.of(from.conversation(), "")) {
            List<Object> key = key(from, conversation, call, entry);
            synchronized (this) {
                Passed old = remove(key);
                if (old == null) continue;
                if (old.times() > 1) put(key, new Passed(old.tool(), old.times() - 1, old.weight(), old.at()));
                return old.tool();
            }
        }
        return null;
    }

    /**
     * Who calls, and a shell's command or else the tool and its arguments. A hook may name a tool and its params otherwise
     * than the model did, as Codex's does.
     *
     * @param conversation "" unless the client has named it
     */
    private static List<Object> key(Context from, String conversation, ToolCall call, ToolEntry entry) {
        JsonNode arguments = call.arguments().tree();
        List<Object> deed = new ArrayList<>(6);
        for (ToolEntry.Holds text : List.of(ToolEntry.Holds.COMMANDS, ToolEntry.Holds.PATCHES))
            entry.holding(text).forEach(param -> deed.addAll(param.select(arguments)));
        if (deed.isEmpty() || entry.kind() == ToolKind.OTHER) {
            List<String> names = call.tool().names();
            deed.add(names.get(call.tool().namespace() == null || !names.get(1).startsWith("mcp__") ? 0 : 1));
            deed.add(entry.unlabelled(arguments));
        }
        // An agent without a key has no name here, since a hook's User-Agent is not its client's.
        Collections.addAll(deed, entry.kind(), from.tenant(), from.verified() ? from.agent() : "", conversation);
        return deed;
    }
}
