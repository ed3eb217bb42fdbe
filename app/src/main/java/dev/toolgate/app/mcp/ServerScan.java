package dev.toolgate.app.mcp;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What this node knows of one server at one address. Nothing here does I/O, and reading takes no lock. */
final class ServerScan {
    static final int MAX_TOOLS = 5_000;
    private static final int MAX_NAME = 512;
    private static final long MAX_BYTES = 8 << 20;

    /** How the latest request went: the failure is null for well. */
    record Health(Instant time, @Nullable String failure) {}

    final UUID id;
    private final McpServerSettings settings;
    private final Map<String, PinnedTool> tools = new ConcurrentHashMap<>();
    private final Set<String> unsaved = new HashSet<>();
    private long bytes;
    volatile @Nullable Health health;

    ServerScan(UUID id, McpServerSettings settings) {
        this.id = id;
        this.settings = settings;
    }

    boolean isAt(McpServer.Address address) {
        return address instanceof McpServer.Http http
                ? http.url().toString().equals(settings.url())
                : address instanceof McpServer.Stdio stdio && stdio.command().equals(settings.command());
    }

    void listed(List<ObjectNode> page) {
        Set<String> seen = new HashSet<>();
        for (ObjectNode tool : page) {
            String name = Json.text(tool, "name");
            PinnedTool known = tools.get(name);
            // A clean twin must not clear the flag of a tool of the same name on this page.
            if (!seen.add(name) && known != null && !known.findings().isEmpty()) continue;
            if (known == null ? hasRoomFor(name) : !known.latest().describes(tool)) see(name, tool);
        }
    }

    @Nullable
    String flag(String name) {
        PinnedTool tool = tools.get(name);
        if (tool == null)
            return hasRoomFor(name) ? null : "its name is too long, or its server has too many tools, to scan";
        List<ScanFlag> findings = tool.findings();
        return findings.isEmpty()
                ? null
                : findings.stream().map(finding -> finding.kind().reason).collect(joining(", and "));
    }

    /** By name. */
    List<PinnedTool> tools() {
        return List.copyOf(new TreeMap<>(tools).values());
    }

    /** Takes a stored pin, which beats this node's own. A newer sighting that is not stored yet stays. */
    synchronized void restore(PinnedTool stored) {
        String name = stored.pinned().name();
        PinnedTool own = tools.get(name);
        put(
                name,
                own != null && unsaved.contains(name)
                        ? new PinnedTool(stored.pinned(), stored.accepted(), own.latest())
                        : stored);
    }

    synchronized List<PinnedTool> unsaved() {
        return unsaved.stream()
                .sorted()
                .map(name -> requireNonNull(tools.get(name)))
                .toList();
    }

    synchronized void saved(PinnedTool tool) {
        if (tool.equals(tools.get(tool.pinned().name())))
            unsaved.remove(tool.pinned().name());
    }

    private boolean hasRoomFor(String name) {
        return name.length() <= MAX_NAME && tools.size() < MAX_TOOLS;
    }

    private synchronized void see(String name, ObjectNode tool) {
        PinnedTool known = tools.get(name);
        ToolForm form =
                known != null && known.pinned().describes(tool) ? known.pinned() : ToolForm.of(tool, MAX_BYTES - bytes);
        if (known != null && known.latest().text().equals(form.text())) return;
        put(
                name,
                known == null
                        ? new PinnedTool(form, false, form)
                        : new PinnedTool(known.pinned(), known.accepted(), form));
        unsaved.add(name);
    }

    private void put(String name, PinnedTool tool) {
        PinnedTool old = tools.put(name, tool);
        bytes += tool.size() - (old == null ? 0 : old.size());
    }
}
