package dev.toolgate.server;

import dev.toolgate.failure.Reason;
import dev.toolgate.judge.Judges;
import dev.toolgate.judge.Lineage;
import dev.toolgate.mcp.McpGateway;
import dev.toolgate.mcp.McpRequest;
import dev.toolgate.policy.Surface;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.spi.Context;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Methods;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A request for an MCP server: finds the server, and admits the caller or not. */
final class McpProxy {
    private static final String PREFIX = "/mcp/";

    private final Judges enforcer;
    private final McpGateway gateway;

    McpProxy(Judges enforcer, McpGateway gateway) {
        this.enforcer = enforcer;
        this.gateway = gateway;
    }

    static boolean takes(HttpServerExchange exchange) {
        return exchange.getRequestPath().startsWith(PREFIX);
    }

    static boolean servesKeyless(HttpServerExchange exchange, Snapshot snapshot) {
        McpServer server = snapshot.mcpServers().get(name(exchange));
        return server != null && server.anonymous();
    }

    CompletableFuture<Void> serve(Incoming in, byte[] body) {
        HttpServerExchange exchange = in.exchange();
        McpServer server = in.snapshot().mcpServers().get(name(exchange));
        if (server == null) throw Reason.UNKNOWN_ROUTE.because("No MCP server is named '" + name(exchange) + "'");
        if (!List.of(Methods.POST, Methods.GET, Methods.DELETE).contains(exchange.getRequestMethod())) {
            throw Reason.UNKNOWN_ROUTE.because("An MCP server takes POST, GET and DELETE");
        }
        Context context =
                in.context(Conversations.ofMcp(exchange.getRequestHeaders()), Surface.MCP, server.name(), "", "", "");
        HeaderMap headers = Credentials.withoutKeys(exchange);
        return gateway.serve(
                new McpRequest(
                        server,
                        context,
                        in.judge(enforcer, context, Lineage.UNTOLD, ""),
                        exchange.getRequestMethod(),
                        Credentials.query(exchange),
                        headers,
                        in.reply()),
                body);
    }

    private static String name(HttpServerExchange exchange) {
        String name = exchange.getRequestPath().substring(PREFIX.length());
        return name.endsWith("/") ? name.substring(0, name.length() - 1) : name;
    }
}
