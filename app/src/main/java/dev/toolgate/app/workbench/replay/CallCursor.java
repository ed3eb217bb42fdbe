package dev.toolgate.app.workbench.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventSql;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.call.Tool;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.provider.Upstreams;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Streams recorded calls, with only the columns that judging needs. */
@Component
class CallCursor {
    /** At 64 KiB of arguments each, one fetch holds at most 32 MiB. */
    private static final int FETCH = 500;

    private static final int TIMEOUT_SECONDS = 120;

    /** No policy has a say in what the provider ran, or in what a limit or a scan refused; a definition is no call. */
    private static final String COLUMNS = """
            id, origin in ('provider', 'definition') or (verdict = 'deny' and coalesce(cause in (%s), false)),
            surface, agent, route, model, provider_model, tool, namespace, tool_type,
            case when not arguments_readable then 'UNREADABLE' when arguments_cut then 'CUT'
                when arguments_masked then 'MASKED' when origin = 'script' then 'SCRIPTED' else 'WHOLE' end,
            case when arguments_cut then '' else arguments end, upper(verdict), policy, rule, coalesce(folder, ''), conversation, time""".formatted(Stream.of(Decision.Cause.values())
            .filter(cause -> !cause.isPolicy())
            .map(cause -> "'" + StoredText.of(cause) + "'")
            .collect(joining(", ")));

    record Row(
            String id,
            boolean skipped,
            Rejudge.Target target,
            Rejudge.Kept kept,
            String arguments,
            Verdict verdict,
            @Nullable String policy,
            @Nullable String rule,
            String folder,
            String conversation,
            Instant time,
            boolean wanted) {}

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;

    CallCursor(DataSource database, TransactionTemplate transactions) {
        this.jdbc = new JdbcTemplate(database);
        jdbc.setFetchSize(FETCH);
        jdbc.setQueryTimeout(TIMEOUT_SECONDS);
        this.transactions = transactions;
    }

    long count(EventFilter filter, long limit) {
        EventSql where = EventSql.of(filter);
        return requireNonNull(jdbc.queryForObject(
                "select count(*) from (select from events where " + where.text() + " limit " + limit + ") matching",
                Long.class,
                where.parameters().toArray()));
    }

    /** Newest first, until {@code reader} says false. */
    void read(EventFilter filter, long limit, Predicate<Row> reader) {
        EventSql where = EventSql.of(filter);
        read(
                ", true from events where " + where.text() + " order by id desc limit " + limit,
                where.parameters(),
                reader);
    }

    /** The same calls, oldest first. Their agents' other calls come among them, as not {@code wanted}, since they may be what a rule asks about. */
    void readInOrder(EventFilter filter, long limit, Predicate<Row> reader) {
        EventSql wanted = EventSql.of(filter);
        UUID first = limit == Long.MAX_VALUE
                ? null
                : jdbc
                        .queryForList(
                                "select id from events where " + wanted.text() + " order by id desc limit 1 offset "
                                        + (limit - 1),
                                UUID.class,
                                wanted.parameters().toArray())
                        .stream()
                        .findAny()
                        .orElse(null);
        EventSql around = EventSql.of(filter.byAgentAndTime());
        List<Object> parameters = new ArrayList<>(wanted.parameters());
        parameters.add(requireNonNullElse(first, new UUID(0, 0)));
        parameters.addAll(around.parameters());
        read(
                ", coalesce(" + wanted.text() + " and id >= ?, false) from events where " + around.text()
                        + " order by id",
                parameters,
                reader);
    }

    /** The driver streams only inside a transaction. */
    private void read(String rest, List<Object> parameters, Predicate<Row> reader) {
        transactions.executeWithoutResult(status -> {
            try (Stream<Row> rows =
                    jdbc.queryForStream("select " + COLUMNS + rest, CallCursor::row, parameters.toArray())) {
                Iterator<Row> each = rows.iterator();
                boolean wanted = true;
                while (wanted && each.hasNext()) wanted = reader.test(each.next());
            }
        });
    }

    private static Row row(ResultSet row, int index) throws SQLException {
        Scope scope = StoredText.constant(Surface.class, row.getString(3))
                .scope(
                        row.getString(4),
                        Upstreams.names(row.getString(5), row.getString(6), row.getString(7)),
                        row.getString(5),
                        false);
        return new Row(
                row.getString(1),
                row.getBoolean(2),
                new Rejudge.Target(scope, new Tool(row.getString(8), row.getString(9), row.getString(10))),
                Rejudge.Kept.valueOf(row.getString(11)),
                row.getString(12),
                Verdict.valueOf(row.getString(13)),
                row.getString(14),
                row.getString(15),
                row.getString(16),
                row.getString(17),
                row.getTimestamp(18).toInstant(),
                row.getBoolean(19));
    }
}
