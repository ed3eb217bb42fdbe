package dev.toolgate.app.calls.tools;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.calls.Counts;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.query.QueryValues;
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
class ToolCatalogue {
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
            List<String> namespaces,
            @JsonUnwrapped Counts counts,
            Instant lastSeen) {}

    /** @param total how many match, which may be more than are listed */
    record Listing(List<Entry> data, long total) {}

    private final JdbcClient jdbc;

    ToolCatalogue(JdbcClient jdbc) {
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
                .query(ToolCatalogue::read);
    }

    private static Listing read(ResultSet rows) throws SQLException {
        List<Entry> entries = new ArrayList<>();
        long total = 0;
        while (rows.next()) {
            total = rows.getLong("total");
            entries.add(new Entry(
                    rows.getString("name"),
                    List.of((String[]) rows.getArray("namespaces").getArray()),
                    Counts.read(rows),
                    rows.getTimestamp("last_seen").toInstant()));
        }
        return new Listing(entries, total);
    }
}
