package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Tool;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import dev.toolgate.judge.CallCounter;
import dev.toolgate.mcp.RateLimits;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.provider.Api;
import dev.toolgate.provider.StoredKey;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.snapshot.Agent;
import dev.toolgate.snapshot.Agents;
import dev.toolgate.snapshot.McpServer;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierSetup;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.ApprovalStore.Ending;
import dev.toolgate.spi.ApprovalStore.Hold;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.CandidateVerdict;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.McpStore;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.RequestLog;
import dev.toolgate.spi.SharedState;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.spi.Verification;
import dev.toolgate.spi.VerifierStore;
import dev.toolgate.testing.AbsentOperator;
import dev.toolgate.testing.Dialect;
import dev.toolgate.testing.MemoryStore;
import dev.toolgate.testing.ScriptedProvider;
import dev.toolgate.transport.ForwardProxies;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real proxy in front of a scripted provider, with its configuration and events in memory. Each test starts afresh. */
public final class TestProxy
        implements BeforeEachCallback,
                AfterEachCallback,
                AfterAllCallback,
                RequestLog,
                EventSink,
                VerifierStore,
                McpStore,
                ApprovalStore {
    public static final int MAX_REQUEST = 4 << 20;
    /** Leaves room for three requests of the largest size. */
    private static final long HEAP = 220 << 20;

    public static final int MAX_CALL = 1 << 20;

    public static final int MAX_UPSTREAM_REQUESTS = 300;

    /** How many requests are open. */
    public final AtomicInteger open = new AtomicInteger();

    public final MemoryStore stored = new MemoryStore();
    public final ScriptedProvider provider = new ScriptedProvider();
    public final List<CallEvent> events = new CopyOnWriteArrayList<>();
    public final List<Verification> verifications = new CopyOnWriteArrayList<>();
    public final List<CandidateVerdict> comparisons = new CopyOnWriteArrayList<>();
    public final Map<String, String> notes = new ConcurrentHashMap<>();
    public final Map<String, McpServer> mcpServers = new ConcurrentHashMap<>();
    public final Map<String, String> flags = new ConcurrentHashMap<>();
    public final Map<String, String> health = new ConcurrentHashMap<>();
    public final List<String> listed = new CopyOnWriteArrayList<>();
    public final List<TurnNote> turnNotes = new CopyOnWriteArrayList<>();
    public final List<String> stripped = new CopyOnWriteArrayList<>();
    public final List<Upstream> upstreams = new CopyOnWriteArrayList<>();
    public final List<Agent> agents = new CopyOnWriteArrayList<>();
    public final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** What a blocked call waits for before its client hears of it. */
    public volatile CompletableFuture<Void> recorded;

    public volatile ApprovalStore operator;

    public final ProxyServer server;
    private volatile Evaluator evaluator;
    public volatile VerifierSetup verifier;

    public TestProxy() {
        this(ProxySettings.UPSTREAM_TIMEOUT, ProxySettings.KEEP_ALIVE, Map.of());
    }

    public TestProxy(Duration timeout, Duration keepAlive, Map<String, String> environment) {
        reset();
        server = ProxyServer.start(
                new ProxySettings(
                        "127.0.0.1",
                        0,
                        null,
                        null,
                        null,
                        HEAP,
                        MAX_REQUEST,
                        MAX_CALL,
                        timeout,
                        keepAlive,
                        MAX_UPSTREAM_REQUESTS,
                        new ForwardProxies(environment)),
                new Services(
                        this::snapshot,
                        this,
                        this,
                        this,
                        this,
                        new CallCounter(),
                        new RateLimits(),
                        new SharedState(stored),
                        this,
                        new Health(() -> true),
                        () -> "http://dashboard.test"));
    }

    private Snapshot snapshot() {
        return new Snapshot(
                1,
                new Upstreams(upstreams),
                Map.of(Tenant.DEFAULT, new Tenant(Tenant.DEFAULT, false, evaluator, verifier)),
                new Agents(agents),
                mcpServers);
    }

    public void reset() {
        provider.reset();
        events.clear();
        operator = new AbsentOperator();
        verifier = VerifierSetup.OFF;
        stripped.clear();
        turnNotes.clear();
        stored.away = false;
        mcpServers.clear();
        flags.clear();
        listed.clear();
        verifications.clear();
        comparisons.clear();
        agents.clear();
        upstreams.clear();
        recorded = CompletableFuture.completedFuture(null);
        for (Api api : Api.values()) upstream(api.name().toLowerCase(Locale.ROOT), api, provider.url(), null, "*");
        enforce();
    }

    public void upstream(String name, Api api, String url, String key, String models) {
        upstreams.add(new Upstream(
                name,
                api,
                new StoredKey(URI.create(url + (api == Api.OPENAI ? "/v1" : "")), key, api.auth(), Map.of()),
                TextPattern.glob(models),
                Map.of(),
                api == Api.VERTEX ? "/projects/p/locations/l" : ""));
    }

    public void enforce(Policy... policies) {
        evaluator = new Evaluator(List.of(), List.of(policies), Defaults.STOCK);
    }

    public String url() {
        return "http://127.0.0.1:" + server.port();
    }

    /** The headers are names and values in turn. */
    public HttpRequest request(String path, byte[] body, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url() + path)).header("Content-Type", "application/json");
        if (body != null) request.POST(HttpRequest.BodyPublishers.ofByteArray(body));
        return (headers.length > 0 ? request.headers(headers) : request).build();
    }

    public HttpResponse<String> post(String path, Object body, String... headers) {
        byte[] bytes = body instanceof byte[] raw ? raw : body.toString().getBytes(UTF_8);
        return http.sendAsync(request(path, bytes, headers), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public HttpResponse<String> get(String path, String... headers) {
        return http.sendAsync(request(path, null, headers), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    public HttpResponse<String> ask(Dialect dialect, boolean stream, String... tools) {
        return post(dialect.path(stream), dialect.request(stream, tools));
    }

    /** Starts a streamed request, and gives its reply line by line as it comes. */
    public Stream<String> lines(Dialect dialect) {
        return http.sendAsync(
                        request(dialect.path(true), Json.bytes(dialect.request(true))),
                        HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    public List<Outcome> outcomes() {
        return events.stream().map(CallEvent::outcome).toList();
    }

    @Override
    public CompletableFuture<Void> record(CallEvent event) {
        events.add(event);
        // Completing on another thread, as a spool does, makes every block take the waiting path.
        return event.outcome() == Outcome.ALLOWED
                ? CompletableFuture.completedFuture(null)
                : recorded.thenRunAsync(() -> {});
    }

    @Override
    public void stripped(Context context, Tool tool, String policy) {
        stripped.add(tool.name());
    }

    @Override
    public void record(Verification verification) {
        verifications.add(verification);
    }

    @Override
    public void compared(CandidateVerdict verdict) {
        comparisons.add(verdict);
    }

    @Override
    public String takeNote(Context context) {
        return notes.remove(context.conversation());
    }

    @Override
    public void listed(McpServer mcpServer, List<ObjectNode> tools) {
        tools.forEach(tool -> listed.add(tool.get("name").asText()));
    }

    @Override
    public String flag(McpServer mcpServer, String tool) {
        return flags.get(tool);
    }

    @Override
    public void answered(McpServer mcpServer, String failure) {
        health.put(mcpServer.name(), requireNonNullElse(failure, "well"));
    }

    @Override
    public byte[] sessionKey() {
        return new byte[32];
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        reset();
    }

    @Override
    public void afterEach(ExtensionContext context) {
        assertThat(provider.objections()).as("what the provider refused").isEmpty();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        server.close();
        provider.close();
    }

    @Override
    public CompletableFuture<Ending> hold(Hold hold) {
        return operator.hold(hold);
    }

    @Override
    public void withdraw(Hold hold) {
        operator.withdraw(hold);
    }

    @Override
    public void began() {
        open.incrementAndGet();
    }

    @Override
    public void ended(String route, int status, long nanos, Reason failure) {
        open.decrementAndGet();
    }

    @Override
    public void note(Context context, TurnNote note) {
        turnNotes.add(note);
    }
}
