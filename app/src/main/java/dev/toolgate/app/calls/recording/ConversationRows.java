package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Outcome;
import dev.toolgate.spi.TurnNote;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Adds a batch up in memory, for the table {@code conversations}. */
final class ConversationRows {
    /** In the order of the key on every node, so that two writers cannot deadlock. */
    private static final String ADD = """
            insert into conversations as stored
            select tenant, id, agent, 'epoch'::timestamptz + min(first) * interval '1 ms', 'epoch'::timestamptz + max(last) * interval '1 ms',
                   max(client), max(folder), max(opening), sum(calls), sum(blocked), sum(input), sum(output), sum(masked)
            from unnest(?::text[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[],
                        ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[])
                as batch (tenant, id, agent, client, folder, opening, first, last, calls, blocked, input, output, masked)
            group by 1, 2, 3 order by 1, 2, 3
            on conflict (tenant, id, agent) do update set
                started = least(stored.started, excluded.started), last_seen = greatest(stored.last_seen, excluded.last_seen),
                client = coalesce(nullif(stored.client, ''), excluded.client),
                folder = coalesce(nullif(stored.folder, ''), excluded.folder),
                opening = coalesce(nullif(stored.opening, ''), excluded.opening),
                calls = stored.calls + excluded.calls, blocked = stored.blocked + excluded.blocked,
                input_tokens = stored.input_tokens + excluded.input_tokens,
                output_tokens = stored.output_tokens + excluded.output_tokens, masked = stored.masked + excluded.masked""";

    private static final int MAX_OPENING_BYTES = 400;
    private static final int MAX_FOLDER_BYTES = 1000;
    private static final TurnNote NOTHING = TurnNote.ofMasked(0);

    /** Times are in milliseconds since 1970. */
    record Row(Context from, long first, long last, long calls, long blocked, TurnNote note) {
        static Row of(Context from, TurnNote note) {
            long now = System.currentTimeMillis();
            return new Row(from, now, now, 0, 0, note);
        }

        /** A conversation's models are kept apart here, for their tokens, and added up by the statement. */
        List<String> key() {
            return List.of(from.tenant(), from.conversation(), from.agent(), from.model());
        }

        Row plus(Row later) {
            return new Row(
                    from.folder().isEmpty() ? later.from : from,
                    Math.min(first, later.first),
                    Math.max(last, later.last),
                    calls + later.calls,
                    blocked + later.blocked,
                    note.plus(later.note));
        }
    }

    private ConversationRows() {}

    static Collection<Row> of(List<RecordedCall> calls) {
        Map<List<String>, Row> rows = new HashMap<>();
        for (RecordedCall call : calls) {
            long time = call.time().toEpochMilli();
            Row row = new Row(call.context(), time, time, 1, call.outcome() == Outcome.BLOCKED ? 1 : 0, NOTHING);
            rows.merge(row.key(), row, Row::plus);
        }
        return rows.values();
    }

    /** The names must be as {@link StoredText#names} gives them. */
    static void add(Collection<Row> all, Connection connection) throws SQLException {
        List<Row> rows =
                all.stream().filter(row -> !row.from().conversation().isEmpty()).toList();
        if (rows.isEmpty()) return;
        try (PreparedStatement statement = connection.prepareStatement(ADD)) {
            int parameter = 1;
            for (Function<Row, String> column : List.<Function<Row, String>>of(
                    row -> row.from().tenant(),
                    row -> row.from().conversation(),
                    row -> row.from().agent(),
                    row -> row.from().client(),
                    row -> StoredText.cut(row.from().folder(), MAX_FOLDER_BYTES),
                    row -> opening(row.note().opening())))
                statement.setObject(
                        parameter++,
                        rows.stream().map(column).map(StoredText::safe).toArray(String[]::new));
            for (ToLongFunction<Row> column : List.<ToLongFunction<Row>>of(
                    Row::first,
                    Row::last,
                    Row::calls,
                    Row::blocked,
                    row -> row.note().inputTokens(),
                    row -> row.note().outputTokens(),
                    row -> row.note().masked()))
                statement.setObject(parameter++, rows.stream().mapToLong(column).toArray());
            statement.executeUpdate();
        }
    }

    private static String opening(String asked) {
        StoredText.Kept kept = StoredText.keep(asked, MAX_OPENING_BYTES);
        return kept.cut() ? kept.text() + "…" : kept.text();
    }
}
