package dev.toolgate.app.mcp;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.app.web.Diff;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.McpServer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** What the pages and the API say of servers and their tools. */
@Service
class ServerViews {
    private static final int CHECK_SECONDS = 30;

    /** As this node sees it. An undeclared server has a command that this node's {@code --config} does not hold. */
    enum State {
        UNCHECKED,
        UP,
        DOWN,
        UNDECLARED
    }

    record Server(
            @JsonIgnore McpServerSettings settings,
            State state,
            @Nullable Instant checkedAt,
            @Nullable String failure,
            List<String> headers,
            boolean headersUnreadable,
            int tools,
            long flagged) {
        @JsonProperty
        JsonNode server() {
            return McpServerFormat.write(settings);
        }

        public String address() {
            return requireNonNullElse(settings.url(), String.join(" ", settings.command()));
        }
    }

    /** The fingerprint is that of the latest form, and is what accepting takes. */
    record ListedTool(
            String name,
            String fingerprint,
            List<ScanFlag> flags,
            ToolRules.Ruling policy,
            @JsonIgnore PinnedTool forms) {
        @JsonProperty
        JsonNode pinned() {
            return forms.pinned().json();
        }

        @JsonProperty
        JsonNode latest() {
            return forms.latest().json();
        }

        /** Whether the server marks it as one that changes nothing. A flagged tool's word is not taken. */
        @JsonProperty
        public boolean readOnly() {
            return flags.isEmpty() && ToolForm.saysReadOnly(pinned()) && ToolForm.saysReadOnly(latest());
        }

        public String shownName() {
            return HiddenCharacters.reveal(name);
        }

        public String description() {
            return HiddenCharacters.reveal(Json.text(latest(), "description"));
        }

        public String definition() {
            return forms.latest().readable();
        }

        public @Nullable Diff difference() {
            return forms.changed() ? Diff.between(forms.pinned().readable(), definition()) : null;
        }
    }

    private final ServerRows rows;
    private final ScanStore scans;
    private final ToolRules rules;
    private final LiveSnapshot live;
    private final RunningProxy proxy;

    ServerViews(ServerRows rows, ScanStore scans, ToolRules rules, LiveSnapshot live, RunningProxy proxy) {
        this.rows = rows;
        this.scans = scans;
        this.rules = rules;
        this.live = live;
        this.proxy = proxy;
    }

    List<Server> servers() {
        return rows.all().stream().map(this::server).toList();
    }

    Server server(ServerRows.Row row) {
        ServerScan scan = scans.of(row);
        ServerScan.Health health = scan.health;
        State state = health == null ? State.UNCHECKED : health.failure() == null ? State.UP : State.DOWN;
        if (row.settings().stdio()
                && !live.get().mcpServers().containsKey(row.settings().name())) state = State.UNDECLARED;
        Map<String, String> headers = row.headers();
        List<PinnedTool> tools = scan.tools();
        return new Server(
                row.settings(),
                state,
                health == null ? null : health.time(),
                health == null ? null : health.failure(),
                headers == null ? List.of() : headers.keySet().stream().sorted().toList(),
                headers == null,
                tools.size(),
                tools.stream().filter(tool -> !flags(row, tool).isEmpty()).count());
    }

    /** By name, each with what policy says of a call by this agent. */
    List<ListedTool> tools(ServerRows.Row row, String tenant, String agent) {
        Function<String, ToolRules.Ruling> judge =
                rules.judge(tenant, agent, row.settings().name());
        return scans.of(row).tools().stream()
                .map(tool -> new ListedTool(
                        tool.latest().name(),
                        tool.latest().fingerprint(),
                        flags(row, tool),
                        judge.apply(tool.latest().name()),
                        tool))
                .toList();
    }

    /** Connects and lists the tools. A failure is part of the answer. */
    Server check(ServerRows.Row row) {
        McpServer server = live.get().mcpServers().get(row.settings().name());
        if (server == null) return server(row);
        try {
            proxy.get()
                    .mcp()
                    .probe(server)
                    .orTimeout(CHECK_SECONDS, TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException e) {

            scans.answered(server, server.label() + " did not list its tools within " + CHECK_SECONDS + " seconds.");
        }
        return server(row);
    }

    private static List<ScanFlag> flags(ServerRows.Row row, PinnedTool tool) {
        return row.settings().scan() == McpServer.Scan.OFF ? List.of() : tool.findings();
    }
}
