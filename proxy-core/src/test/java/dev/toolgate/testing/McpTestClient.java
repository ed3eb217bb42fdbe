package dev.toolgate.testing;

import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** The official SDK's client, initialized. Its model answers a question with "You asked: " and the question. */
public final class McpTestClient implements AutoCloseable {
    public final McpSyncClient sdk;

    /** The tokens of the progress that it has heard. */
    public final BlockingQueue<Object> progress = new LinkedBlockingQueue<>();

    /** The key may be null. */
    @SuppressWarnings("deprecation") // Sampling is part of the 2025 revisions.
    public McpTestClient(String url, String key) {
        var transport = HttpClientStreamableHttpTransport.builder(url)
                .endpoint(URI.create(url).getPath())
                .addHttpRequestCustomizer((request, method, uri, body, context) -> {
                    if (key != null) request.header("Authorization", "Bearer " + key);
                })
                .build();
        sdk = McpClient.sync(transport)
                .requestTimeout(Duration.ofSeconds(60))
                .initializationTimeout(Duration.ofSeconds(60))
                .capabilities(McpSchema.ClientCapabilities.builder().sampling().build())
                .sampling(request -> McpSchema.CreateMessageResult.builder(
                                McpSchema.Role.ASSISTANT,
                                "You asked: "
                                        + ((McpSchema.TextContent) request.messages()
                                                        .get(0)
                                                        .content())
                                                .text(),
                                "scripted")
                        .build())
                .progressConsumer(note -> progress.add(note.progressToken()))
                .build();
        sdk.initialize();
    }

    public List<String> tools() {
        return sdk.listTools().tools().stream().map(McpSchema.Tool::name).toList();
    }

    /** The tool's name serves as the progress token. */
    public McpSchema.CallToolResult call(String tool, Map<String, Object> arguments) {
        return sdk.callTool(new McpSchema.CallToolRequest(tool, arguments, Map.of("progressToken", tool)));
    }

    /** Calls a tool with no arguments, and gives the text of its result. */
    public String call(String tool) {
        return text(call(tool, Map.of()));
    }

    public static String text(McpSchema.CallToolResult result) {
        return ((McpSchema.TextContent) result.content().get(0)).text();
    }

    @Override
    public void close() {
        sdk.closeGracefully();
    }
}
