package dev.toolgate.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.spi.McpStore;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Lists a server's tools as a client would: with a session if it opens one, and otherwise statelessly. */
final class Probe {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int MAX_PAGES = 50;
    private static final HttpString VERSION = new HttpString("MCP-Protocol-Version");

    private final McpServer server;
    private final Sender sender;
    private final XnioIoThread thread;
    private final McpStore store;
    private final HeaderMap headers = new HeaderMap()
            .put(Headers.CONTENT_TYPE, "application/json")
            .put(Headers.ACCEPT, "application/json, text/event-stream");
    private final ObjectNode common = Json.object();
    private int lastId;

    Probe(McpServer server, Sender sender, XnioIoThread thread, McpStore store) {
        this.server = server;
        this.sender = sender;
        this.thread = thread;
        this.store = store;
    }

    CompletableFuture<Void> run() {
        ObjectNode client = Json.object().put("name", "toolgate").put("version", "1");
        ObjectNode hello = Json.object()
                .put("protocolVersion", "2025-11-25")
                .<ObjectNode>set("clientInfo", client)
                .set("capabilities", Json.object());
        return ask("initialize", hello)
                .thenCompose(result -> {
                    headers.put(VERSION, Json.text(result, "protocolVersion"));
                    return send(
                                    Methods.POST,
                                    Json.object().put("jsonrpc", "2.0").put("method", "notifications/initialized"))
                            .thenRun(() -> {});
                })
                .exceptionallyCompose(failed -> {
                    if (Failure.from(failed).reason() != Reason.UPSTREAM_UNREADABLE)
                        return CompletableFuture.failedFuture(failed);
                    headers.put(VERSION, "2026-07-28").put(new HttpString("Mcp-Method"), "tools/list");
                    common.putObject("_meta")
                            .put("io.modelcontextprotocol/protocolVersion", "2026-07-28")
                            .<ObjectNode>set("io.modelcontextprotocol/clientInfo", client)
                            .putObject("io.modelcontextprotocol/clientCapabilities");
                    return CompletableFuture.completedFuture(null);
                })
                .thenCompose(ready -> list(common.deepCopy(), 1))
                .thenCompose(listed -> headers.contains(SessionIds.HEADER)
                        ? send(Methods.DELETE, null).handle((closed, refused) -> null)
                        : CompletableFuture.completedFuture(null));
    }

    private CompletableFuture<Void> list(ObjectNode params, int page) {
        return ask("tools/list", params).thenCompose(result -> {
            store.listed(server, Json.objects(result.path("tools")));
            String cursor = Json.text(result, "nextCursor");
            return cursor.isEmpty() || page == MAX_PAGES
                    ? CompletableFuture.completedFuture(null)
                    : list(params.put("cursor", cursor), page + 1);
        });
    }

    private CompletableFuture<JsonNode> ask(String method, ObjectNode params) {
        return send(
                        Methods.POST,
                        Json.object()
                                .put("jsonrpc", "2.0")
                                .put("id", ++lastId)
                                .put("method", method)
                                .set("params", params))
                .thenApply(reply -> {
                    String session = reply.headers().getFirst(SessionIds.HEADER);
                    if (session != null) headers.put(SessionIds.HEADER, session);
                    FrameReader frames = new FrameReader(Integer.MAX_VALUE);
                    frames.add(reply.body().toByteArray());
                    frames.end();
                    for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                        if (frame.hasJson() && frame.json().has("result"))
                            return frame.json().get("result");
                    }
                    throw Reason.UPSTREAM_UNREADABLE.because(server.label() + " gave no result for " + method);
                });
    }

    private CompletableFuture<Capture.Reply> send(HttpString method, @Nullable ObjectNode body) {
        Outbound request =
                ServerConnections.outbound(server, method, headers, body == null ? new byte[0] : Json.bytes(body), "");
        return Capture.start(sender, request, 16 << 20)
                .within(thread, PATIENCE, PATIENCE)
                .reply()
                .thenApply(reply -> {
                    if (reply.status() >= 300)
                        throw Reason.UPSTREAM_UNREADABLE.because(server.label() + " answered " + reply.status());
                    return reply;
                });
    }
}
