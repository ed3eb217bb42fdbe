package dev.toolgate.app.calls.tools;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.calls.Counts;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.ToolKinds;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Every tool that was called or stripped in a tenant, with its counts over all time. */
@Service
class ToolUsage {
    static final int MAX_TOOLS = 1_000;

    enum Sort {
        CALLS,
        BLOCKED,
        SHADOWED,
        STRIPPED,
        LAST_SEEN,
        NAME
    }

    record Entry(
            String name,
            ToolKind kind,
            boolean own,
            List<String> namespaces,
            @JsonUnwrapped Counts counts,
            Instant lastSeen) {}

    /** @param total how many match, which may be more than are listed */
    record Listing(List<Entry> data, long total) {}

    private final JdbcClient jdbc;

    private final LiveSnapshot live;

    ToolUsage(JdbcClient jdbc, LiveSnapshot live) {
        this.live = live;
        this.jdbc = jdbc;
    }

    /** Reads {@code sort}. A bad value is a 400. */
    static Sort sort(Map<String, String> query) {
        return Objects.requireNonNullElse(QueryValues.choice(query, "sort", Sort.values()), Sort.CALLS);
    }

    /** @param search a part of the name, in any case */
    Listing list(String tenant, String search, Sort sort, int limit) {
        String order =
                switch (sort) {
                    case CALLS -> Counts.CALLS + " desc";
                    case NAME -> "lower(name)";
                    default -> StoredText.of(sort) + " desc";
                };
        return jdbc.sql(
                        "select name, (array_remove(array_agg(detail order by detail), ''))[1:10] as namespaces, max(last_seen) as last_seen, count(*) over () as total, "
                                + Counts.SUMS
                                + " from rollups where tenant = ? and span = 0 and dimension = 'tool' and strpos(lower(name collate \"default\"), lower(?)) > 0 group by name order by "
                                + order + ", name limit ?")
                .params(StoredText.safe(tenant), StoredText.safe(search), limit)
                .query((ResultSet rows) -> read(
                        rows,
                        live.get().tenants().containsKey(tenant)
                                ? live.get().tenant(tenant).evaluator().kinds()
                                : ToolKinds.STOCK));
    }

    private static Listing read(ResultSet rows, ToolKinds kinds) throws SQLException {
        List<Entry> entries = new ArrayList<>();
        long total = 0;
        while (rows.next()) {
            total = rows.getLong("total");
            String name = rows.getString("name");
            List<String> namespaces =
                    List.of((String[]) rows.getArray("namespaces").getArray());
            var tool = new Tool(name, namespaces.isEmpty() ? null : namespaces.get(0), "function");
            entries.add(new Entry(
                    name,
                    kinds.entryOf(new ToolCall(tool, Arguments.NONE), "", false).kind(),
                    kinds.own().stream().anyMatch(row -> row.tool().equals(ShieldAgentFormat.exactly(name))),
                    namespaces,
                    Counts.read(rows),
                    rows.getTimestamp("last_seen").toInstant()));
        }
        return new Listing(entries, total);
    }
}
