package dev.toolgate.spi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.snapshot.McpServer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the MCP gateway learns of its servers, and asks of the scan. Called on I/O threads, so no method may block. */
public interface McpStore {
    /** Takes one page of a server's tools, before any is hidden. What the scan finds holds for {@link #flag} at once. */
    void listed(McpServer server, List<ObjectNode> tools);

    /** Why the scan objects to this tool, in words for a model; null if it does not, or an operator has accepted it. */
    @Nullable
    String flag(McpServer server, String tool);

    /** Notes how the latest request went: null for well, or else the failure. Called for every request. */
    void answered(McpServer server, @Nullable String failure);

    /** Signs session ids. It is the same on every node, and after a restart. */
    byte[] sessionKey();
}
