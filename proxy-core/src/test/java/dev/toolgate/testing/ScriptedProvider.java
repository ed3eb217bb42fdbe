package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.net.ssl.SSLContext;

/**
 * A provider on a loopback socket that answers as a test tells it to, and keeps what it was sent. A request that breaks
 * one of the {@link ProviderRules} gets 400 instead.
 */
public final class ScriptedProvider implements AutoCloseable {
    static {
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    /** {@code closed} completes once the reply has been written, or could not be. */
    public record Request(
            String method,
            String target,
            Headers headers,
            String body,
            int clientPort,
            CompletableFuture<Void> closed) {
        public JsonNode json() {
            return Json.tryRead(body);
        }

        public String header(String name) {
            return headers.getFirst(name);
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private final List<String> objections = new CopyOnWriteArrayList<>();
    private volatile Answer lastAnswer;
    private volatile ProviderRules rules = new ProviderRules();
    private volatile Function<Request, Answer> script;

    public ScriptedProvider() {
        this(null);
    }

    /** Serves TLS if given a context. */
    public ScriptedProvider(SSLContext tls) {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        try {
            server = tls == null ? HttpServer.create(address, 1024) : HttpsServer.create(address, 1024);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (server instanceof HttpsServer secure) secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        reset();
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url() {
        return "http://127.0.0.1:" + port();
    }

    public void reset() {
        requests.clear();
        objections.clear();
        rules = new ProviderRules();
        answers(Answer.json("{\"error\":{\"message\":\"no answer was scripted\"}}")
                .withStatus(500));
    }

    /** Gives these answers in turn, and the last from then on. */
    public void answers(Answer... answers) {
        AtomicInteger next = new AtomicInteger();
        script(request -> answers[Math.min(next.getAndIncrement(), answers.length - 1)]);
    }

    public void script(Function<Request, Answer> script) {
        this.script = script;
    }

    public List<Request> requests() {
        return requests;
    }

    /** Why it has refused requests by its own rules. A test that expects some clears the list. */
    public List<String> objections() {
        return objections;
    }

    private Answer answer(Request request) {
        String objection = rules.objection(request);
        if (objection == null) {
            Answer answer = rules.issue(request, script.apply(request));
            lastAnswer = answer;
            return answer;
        }
        objections.add(objection);
        return Answer.json(Dialect.json("{'error':{'message':%s}}", objection).toString())
                .withStatus(400);
    }

    public JsonNode lastAnswer() {
        return Json.tryRead(lastAnswer.text());
    }

    public Request last() {
        return requests.get(requests.size() - 1);
    }

    private void serve(HttpExchange exchange) throws IOException {
        Request request = new Request(
                exchange.getRequestMethod(),
                exchange.getRequestURI().toString(),
                exchange.getRequestHeaders(),
                new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                exchange.getRemoteAddress().getPort(),
                new CompletableFuture<>());
        requests.add(request);
        try {
            Answer answer = answer(request);
            answer.headers().forEach(exchange.getResponseHeaders()::set);
            exchange.sendResponseHeaders(answer.status(), 0);
            for (byte[] chunk : answer.chunks()) {
                exchange.getResponseBody().write(chunk);
                exchange.getResponseBody().flush();
            }
            if (answer.cut()) throw new IOException("the script drops the connection");
            exchange.close();
        } finally {
            request.closed().complete(null);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
