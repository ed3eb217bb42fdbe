package dev.toolgate.mcp;

import dev.toolgate.mcp.stdio.StdioServers;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import dev.toolgate.transport.UpstreamClient;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.net.URI;
import org.xnio.XnioIoThread;

/** Reaches any MCP server as Streamable HTTP, a stdio one through its bridge. */
final class Servers implements AutoCloseable {
    private static final URI NO_ADDRESS = URI.create("stdio:/");

    private final UpstreamClient client;
    private final StdioServers stdio = new StdioServers();

    Servers(UpstreamClient client) {
        this.client = client;
    }

    Sender sender(McpServer server, String owner, XnioIoThread thread) {
        return server.address() instanceof McpServer.Http ? client.on(thread) : stdio.sender(server, owner, thread);
    }

    static Outbound outbound(McpServer server, HttpString method, HeaderMap clients, byte[] body, boolean repeatable) {
        HeaderMap headers = new HeaderMap();
        headers.putAll(clients);
        // The page's origin was checked against Toolgate's address, and means nothing at the server's.
        headers.remove(Headers.ORIGIN);
        if (!(server.address() instanceof McpServer.Http http))
            return new Outbound(server.label(), NO_ADDRESS, method, "/", headers, body, false);
        http.headers().forEach((name, value) -> headers.put(new HttpString(name), value));
        URI url = http.url();
        String target = (url.getRawPath().isEmpty() ? "/" : url.getRawPath())
                + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery());
        return new Outbound(server.label(), url, method, target, headers, body, repeatable);
    }

    @Override
    public void close() {
        stdio.close();
    }
}
