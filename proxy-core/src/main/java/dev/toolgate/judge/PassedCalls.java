package dev.toolgate.judge;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import dev.toolgate.spi.Context;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The calls that this node has just let through in replies, so that each one's hook does not ask about it or count it again. */
final class PassedCalls {
    /** Larger ones would push all others out. Their hooks judge them afresh. */
    private static final int MAX_CHARS = 256 << 10;

    /**
     * @param agent "" without a key, since a hook's User-Agent is not its client's
     * @param conversation "" unless the client has named it
     * @param deed a shell's command, or else the tool and its arguments
     */
    private record Key(String tenant, String agent, String conversation, List<Object> deed) {}

    private record Passed(String tool, int times, int chars) {}

    private final Cache<Key, Passed> passed = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(Duration.ofMinutes(10))
            .maximumWeight(8 << 20)
            .weigher((Key key, Passed call) -> 400 + 4 * call.chars())
            .build();

    void add(Context from, boolean named, ToolCall call, ToolEntry entry) {
        int chars = call.arguments().text().length();
        if (chars > MAX_CHARS || !call.arguments().readable()) return;
        passed.asMap()
                .merge(
                        key(from, named ? from.conversation() : "", call, entry),
                        new Passed(call.tool().name(), 1, chars),
                        (old, same) -> new Passed(same.tool(), Math.min(old.times() + 1, 100), chars));
    }

    /** The name under which the reply had this call, which is then forgotten; null if none did. */
    @Nullable
    String take(Context from, ToolCall call, ToolEntry entry) {
        var tool = new AtomicReference<@Nullable String>();
        for (String conversation : List.of(from.conversation(), "")) {
            if (tool.get() != null || !call.arguments().readable()) break;
            passed.asMap().computeIfPresent(key(from, conversation, call, entry), (key, old) -> {
                tool.set(old.tool());
                return old.times() == 1 ? null : new Passed(old.tool(), old.times() - 1, old.chars());
            });
        }
        return tool.get();
    }

    /** A hook may name a tool and its params otherwise than the model did, as Codex's does. */
    private static Key key(Context from, String conversation, ToolCall call, ToolEntry entry) {
        JsonNode arguments = call.arguments().tree();
        List<Object> deed = new ArrayList<>(2);
        for (ToolEntry.Holds text : List.of(ToolEntry.Holds.COMMANDS, ToolEntry.Holds.PATCHES))
            entry.holding(text).forEach(param -> deed.addAll(param.select(arguments)));
        if (deed.isEmpty() || entry.kind() == ToolKind.OTHER) {
            List<String> names = call.tool().names();
            deed.add(names.get(call.tool().namespace() == null || !names.get(1).startsWith("mcp__") ? 0 : 1));
            deed.add(entry.unlabelled(arguments));
        }
        deed.add(entry.kind());
        return new Key(from.tenant(), from.verified() ? from.agent() : "", conversation, deed);
    }
}
