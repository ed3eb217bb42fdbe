package dev.toolgate.app.calls.overview;

import dev.toolgate.app.calls.StoredText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** How often each rule has decided a call, from the roll-ups. Templates reach it as {@code @ruleCounts}. */
@Component
public class RuleCounts {
    /** The counts of the last seven days. */
    public record Week(Map<List<String>, Long> byPolicyAndRule) {
        public long of(String policy, String rule) {
            return byPolicyAndRule.getOrDefault(List.of(policy, rule), 0L);
        }
    }

    private final JdbcClient jdbc;

    RuleCounts(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public Week lastWeek(String tenant) {
        Map<List<String>, Long> counts = new HashMap<>();
        jdbc.sql("""
                select name, detail, sum(allowed + blocked + shadowed) from rollups
                where tenant = ? and span = 3600 and dimension = 'rule' and bucket > now() - interval '7 days' group by 1, 2""").param(StoredText.safe(tenant)).query(row -> {
            counts.put(List.of(row.getString(1), row.getString(2)), row.getLong(3));
        });
        return new Week(counts);
    }
}
