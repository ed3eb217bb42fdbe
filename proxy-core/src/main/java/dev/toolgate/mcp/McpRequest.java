package dev.toolgate.mcp;

import dev.toolgate.judge.Judge;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.Context;
import dev.toolgate.transport.ClientReply;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;

/**
 * A request to an MCP server from a caller who may use it.
 *
 * @param query the client's, without Toolgate's key
 * @param headers the client's end-to-end headers, without Toolgate's key
 */
public record McpRequest(
        McpServer server,
        Context context,
        Judge judge,
        HttpString method,
        String query,
        HeaderMap headers,
        ClientReply reply) {
    /** A name without a key is apart from every name with one. */
    String owner() {
        return context.verified() ? context.tenant() + "/" + context.agent() : "";
    }

    /** Whether the server sees a credential that the client chose, and could renew. */
    boolean bringsOwnToken() {
        return headers.contains(Headers.AUTHORIZATION)
                && server.address() instanceof McpServer.Http http
                && http.headers().keySet().stream().noneMatch(Headers.AUTHORIZATION_STRING::equalsIgnoreCase);
    }
}
