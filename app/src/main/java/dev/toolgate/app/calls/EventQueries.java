package dev.toolgate.app.calls;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Reads recorded calls, always within one tenant. */
@Service
public class EventQueries {
    /** How many calls one query examines. An index for each filter would slow the writer. */
    public static final int SCAN = 25_000;

    private static final int TIMEOUT_SECONDS = 30;

    /** Calls, newest first. {@code next} is the {@code before} of the following page, and null on the last. */
    public record Page(List<RecordedCall> calls, @Nullable UUID next) {}

    /** Calls with one outcome, tool, policy and rule. */
    public record Group(long count, Instant first, RecordedCall newest) {}

    public record Groups(List<Group> groups, @Nullable UUID next) {}

    /** A name that a caller without a key gave itself. */
    public record Keyless(String name, Instant lastSeen) {}

    private final JdbcClient jdbc;

    EventQueries(DataSource database) {
        JdbcTemplate template = new JdbcTemplate(database);
        template.setQueryTimeout(TIMEOUT_SECONDS);
        this.jdbc = JdbcClient.create(template);
    }

    /**
     * Pages by id, so that calls that arrive meanwhile shift nothing. It examines at most {@link #SCAN} calls, so a page
     * may be short, or empty, and still have a {@code next}.
     */
    public Page page(EventFilter filter, @Nullable UUID before, int limit) {
        UUID floor = floor(filter, before);
        List<RecordedCall> calls = examine(
                        filter, before, floor, "select * from %s order by id desc limit " + (limit + 1))
                .query(EventColumn::read)
                .list();
        return calls.size() > limit
                ? new Page(calls.subList(0, limit), calls.get(limit - 1).id())
                : new Page(calls, floor);
    }

    /** The hundred largest groups among the next {@link #SCAN} calls. */
    public Groups groups(EventFilter filter, @Nullable UUID before) {
        UUID floor = floor(filter, before);
        List<Group> groups = examine(filter, before, floor, """
            select newest.*, calls, first from (
                select tenant, count(*) as calls, min(time) as first, max(id::text collate "C")::uuid as id
                from %%s group by tenant, %s order by calls desc, id desc limit 100) alike
            cross join lateral (select * from events where tenant = alike.tenant and id = alike.id limit 1) newest
            order by calls desc, newest.id desc""".formatted(EventSql.LIKENESS))
                .query((row, index) -> new Group(
                        row.getLong("calls"), row.getTimestamp("first").toInstant(), EventColumn.read(row, index)))
                .list();
        return new Groups(groups, floor);
    }

    /** The oldest call that one scan reaches; null if it reaches them all. */
    private @Nullable UUID floor(EventFilter filter, @Nullable UUID before) {
        EventSql where = EventSql.indexed(filter).before(before);
        List<UUID> edge = jdbc.sql("select id from " + source(filter) + " where " + where.text()
                        + " order by id desc limit 2 offset " + (SCAN - 1))
                .params(where.parameters())
                .query((row, index) -> row.getObject(1, UUID.class))
                .list();
        return edge.size() == 2 ? edge.get(0) : null;
    }

    /** Runs a query whose {@code %s} stands for the calls that match. The offset keeps the planner to the index. */
    private JdbcClient.StatementSpec examine(
            EventFilter filter, @Nullable UUID before, @Nullable UUID floor, String query) {
        EventSql stretch = EventSql.indexed(filter).before(before);
        if (floor != null) stretch = stretch.and("id >= ?", floor);
        EventSql rest = EventSql.unindexed(filter);
        return jdbc.sql(query.formatted("(select * from " + source(filter) + " where " + stretch.text()
                        + " order by id desc offset 0) events where " + rest.text()))
                .params(stretch.parameters())
                .params(rest.parameters());
    }

    /** Marked calls are few, so they are reached from their marks however old they are. */
    private static String source(EventFilter filter) {
        return filter.mark() == null || filter.mark() == EventFilter.Marked.NONE ? "events" : """
            (select marked.* from call_marks m cross join lateral
            (select * from events where tenant = m.tenant and id = m.event_id limit 1) marked) events""";
    }

    /** A {@code before} from which one scan shows a conversation on both sides of this call; null for the newest. */
    @Nullable
    public UUID horizon(String tenant, String conversation, UUID call) {
        return jdbc.sql("""
            select id from (
                select id, row_number() over later as seen, count(*) filter (where conversation = ?) over later as own
                from (select id, conversation from events where tenant = ? and id > ? order by id limit %1$d) following
                window later as (order by id)) counted
            where seen = %1$d or own = 100 order by id limit 1""".formatted(SCAN / 2))
                .params(StoredText.safe(conversation), StoredText.safe(tenant), call)
                .query(UUID.class)
                .optional()
                .orElse(null);
    }

    /** An unknown id is a 404. */
    public RecordedCall get(String tenant, UUID id) {
        return find(tenant, id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No call has this id."));
    }

    public Optional<RecordedCall> find(String tenant, UUID id) {
        return jdbc.sql("select * from events where tenant = ? and id = ?")
                .params(StoredText.safe(tenant), id)
                .query(EventColumn::read)
                .optional();
    }

    /** The last twenty seen. Only the newest calls are read, so that the cost does not grow with the table. */
    public List<Keyless> recentKeyless(String tenant) {
        return jdbc.sql("""
    select %s as agent, max(time) as seen
    from (select agent, time, verified from events where tenant = ? order by id desc limit 5000) newest
    where not verified group by 1 order by seen desc limit 20""".formatted(AgentNames.sql("agent")))
                .param(StoredText.safe(tenant))
                .query((row, index) -> new Keyless(
                        row.getString("agent"), row.getTimestamp("seen").toInstant()))
                .list();
    }

    /** The hundred that were busiest in the last 30 days, as lists show them. */
    public List<String> agents(String tenant) {
        return jdbc.sql("""
                select %s from (select name, sum(allowed + blocked + shadowed) as calls from rollups
                  where tenant = ? and span = 3600 and dimension = 'agent' and bucket > now() - interval '30 days' group by name) seen
                group by 1 order by sum(calls) desc limit 100""".formatted(AgentNames.sql("name")))
                .param(StoredText.safe(tenant))
                .query((row, index) -> row.getString(1))
                .list();
    }

    /** Whether any traffic has left a record: a call, or a stripped definition. */
    public boolean any(String tenant) {
        return jdbc.sql(
                        "select exists (select from events where tenant = :tenant) or exists (select from stripped_counts where tenant = :tenant)")
                .param("tenant", StoredText.safe(tenant))
                .query(Boolean.class)
                .single();
    }
}
