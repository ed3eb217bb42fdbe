package dev.toolgate.policy;

import dev.toolgate.call.Catalog;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The catalog as one tenant has it: its own tools first, then the read-only marks, then what Toolgate knows.
 *
 * @param readOnly the MCP tools whose read-only mark an operator has accepted, each as {@code mcp__server__tool}
 */
public record ToolKinds(List<OwnTool> own, Set<String> readOnly) {
    public static final ToolKinds STOCK = new ToolKinds(List.of(), Set.of());

    private static final ToolEntry MARKED = ToolEntry.of(ToolKind.READ, Map.of());

    /** {@code server} is "" for a model's call. */
    public ToolEntry entryOf(ToolCall call, String server, boolean onServer) {
        for (OwnTool row : own) {
            if (row.tool().matchesAny(call.tool().names()) == Truth.TRUE) return row.entry();
        }
        ToolEntry known = Catalog.entryOf(call, onServer);
        if (readOnly.isEmpty() || known.kind() != ToolKind.OTHER) return known;
        boolean marked = onServer
                ? readOnly.contains(mark(server, call.tool().name()))
                : call.tool().names().stream().anyMatch(readOnly::contains);
        return marked ? MARKED : known;
    }

    public ToolEntry entryOf(Scope scope, ToolCall call) {
        return entryOf(call, scope.server(), scope.surface().toServer());
    }

    public static String mark(String server, String tool) {
        return "mcp__" + server + "__" + tool;
    }
}
