package dev.toolgate.testing;

import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.server.McpServer;
import io.modelcontextprotocol.server.McpServerFeatures.SyncToolSpecification;
import io.modelcontextprotocol.server.McpSyncServer;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.server.transport.HttpServletSseServerTransportProvider;
import io.modelcontextprotocol.server.transport.HttpServletStreamableServerTransportProvider;
import io.modelcontextprotocol.server.transport.StdioServerTransportProvider;
import io.modelcontextprotocol.spec.McpSchema;
import io.undertow.Undertow;
import io.undertow.server.HttpHandler;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;

/**
 * An MCP server on the official SDK, over Streamable HTTP or, through {@link #main}, over stdio. Its tools do nothing
 * but answer: {@code echo} gives back its {@code text}; {@code delete_file} only says that it ran; {@code slow} reports
 * progress and waits for a call to {@code release}; {@code ask} puts its {@code text} to the client's model.
 */
public final class McpTestServer implements AutoCloseable {
    /** The names of the tools that ran, in order. */
    public final List<String> calls = new CopyOnWriteArrayList<>();

    private final Semaphore released = new Semaphore(0);
    private final McpSyncServer mcp;
    private Undertow http;

    private McpTestServer(McpServer.SyncSpecification<?> specification) {
        mcp = specification
                .serverInfo("test-server", "1")
                .capabilities(McpSchema.ServerCapabilities.builder().tools(true).build())
                .validateToolInputs(false)
                .tools(
                        tool("echo", "Gives back the text.", (client, call) -> text(call)),
                        tool("delete_file", "Deletes a file.", (client, call) -> "delete_file ran"),
                        tool("slow", "Takes a while.", this::slow),
                        tool("release", "Lets a slow call finish.", (client, call) -> {
                            released.release();
                            return "released";
                        }),
                        tool("ask", "Asks the client's model.", McpTestServer::ask))
                .build();
    }

    /** Listens on a free loopback port. */
    public static McpTestServer overHttp() {
        var transport = HttpServletStreamableServerTransportProvider.builder()
                .mcpEndpoint("/mcp")
                .build();
        McpTestServer server = new McpTestServer(McpServer.sync(transport));
        server.http = Undertow.builder()
                .addHttpListener(0, "127.0.0.1")
                .setHandler(deploy(transport))
                .build();
        server.http.start();
        return server;
    }

    /** Speaks the HTTP+SSE transport of 2024, with its stream at the same path as the others. */
    @SuppressWarnings({"deprecation", "removal"})
    public static McpTestServer overOlderHttp() {
        var transport = HttpServletSseServerTransportProvider.builder()
                .sseEndpoint("/mcp")
                .messageEndpoint("/messages")
                .build();
        McpTestServer server = new McpTestServer(McpServer.sync(transport));
        server.http = Undertow.builder()
                .addHttpListener(0, "127.0.0.1")
                .setHandler(deploy(transport))
                .build();
        server.http.start();
        return server;
    }

    private static HttpHandler deploy(HttpServlet servlet) {
        DeploymentManager manager = Servlets.newContainer()
                .addDeployment(Servlets.deployment()
                        .setClassLoader(McpTestServer.class.getClassLoader())
                        .setContextPath("/")
                        .setDeploymentName("mcp")
                        .addServlet(Servlets.servlet("mcp", servlet.getClass(), new ImmediateInstanceFactory<>(servlet))
                                .setAsyncSupported(true)
                                .addMapping("/*")));
        manager.deploy();
        try {
            return manager.start();
        } catch (ServletException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The command that runs it over stdio. */
    public static List<String> command() {
        return javaCommand(McpTestServer.class);
    }

    /** The command that runs a main class of the tests. It needs no environment. */
    public static List<String> javaCommand(Class<?> main) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName());
    }

    /** Over stdio there are three more tools: {@code pid}, {@code environment} and {@code crash}, which exits with 3. */
    public static void main(String[] arguments) {
        PrintStream protocol = System.out;
        System.setOut(System.err);
        CompletableFuture<Void> ready = new CompletableFuture<>();
        InputStream input = new FilterInputStream(System.in) {
            @Override
            public int read(byte[] bytes, int from, int length) throws IOException {
                ready.join();
                int count = super.read(bytes, from, length);
                if (count < 0) Runtime.getRuntime().halt(0);
                return count;
            }
        };
        McpTestServer server = new McpTestServer(
                McpServer.sync(new StdioServerTransportProvider(McpJsonDefaults.getMapper(), input, protocol)));
        server.mcp.addTool(server.tool(
                "pid",
                "Names the process.",
                (client, call) -> Long.toString(ProcessHandle.current().pid())));
        server.mcp.addTool(server.tool(
                "environment", "Lists the environment.", (client, call) -> new TreeMap<>(System.getenv()).toString()));
        server.mcp.addTool(server.tool("crash", "Exits.", (client, call) -> {
            Runtime.getRuntime().halt(3);
            return "";
        }));
        ready.complete(null);
    }

    public String url() {
        return "http://127.0.0.1:"
                + ((InetSocketAddress) http.getListenerInfo().get(0).getAddress()).getPort() + "/mcp";
    }

    /** Adds a tool that answers "NAME ran", or replaces the one of that name. Clients are told that the list changed. */
    public void describe(String name, String description) {
        if (mcp.listTools().stream().anyMatch(tool -> tool.name().equals(name))) mcp.removeTool(name);
        mcp.addTool(tool(name, description, (client, call) -> name + " ran"));
    }

    private SyncToolSpecification tool(
            String name,
            String description,
            BiFunction<McpSyncServerExchange, McpSchema.CallToolRequest, String> action) {
        Map<String, Object> string = Map.of("type", "string");
        Map<String, Object> schema = new TreeMap<>(
                Map.of("type", "object", "properties", new TreeMap<>(Map.of("text", string, "path", string))));
        return new SyncToolSpecification(
                McpSchema.Tool.builder(name, schema)
                        .description(description)
                        .annotations(
                                name.equals("slow")
                                        ? McpSchema.ToolAnnotations.builder()
                                                .readOnlyHint(true)
                                                .build()
                                        : null)
                        .build(),
                (client, call) -> {
                    calls.add(name);
                    return McpSchema.CallToolResult.builder()
                            .addTextContent(action.apply(client, call))
                            .build();
                });
    }

    private String slow(McpSyncServerExchange client, McpSchema.CallToolRequest call) {
        client.progressNotification(
                McpSchema.ProgressNotification.builder(call.progressToken(), 1).build());
        released.acquireUninterruptibly();
        // The SDK's HTTP+SSE server breaks its stream if two answers are written at once.
        java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
        return "finished";
    }

    @SuppressWarnings("deprecation") // Sampling is part of the 2025 revisions.
    private static String ask(McpSyncServerExchange client, McpSchema.CallToolRequest call) {
        var question = new McpSchema.SamplingMessage(
                McpSchema.Role.USER, McpSchema.TextContent.builder(text(call)).build());
        var answer = client.createMessage(
                McpSchema.CreateMessageRequest.builder(List.of(question), 100).build());
        return ((McpSchema.TextContent) answer.content()).text();
    }

    private static String text(McpSchema.CallToolRequest call) {
        return String.valueOf(call.arguments().get("text"));
    }

    @Override
    public void close() {
        released.release(1000);
        mcp.close();
        http.stop();
    }
}
