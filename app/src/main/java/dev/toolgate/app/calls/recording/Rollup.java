package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Context;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Adds a batch up in memory, for the table {@code rollups}. Its migration describes the dimensions and spans. */
final class Rollup {
    /** One statement, in the order of the key on every node, so that two writers cannot deadlock. */
    private static final String ADD = """
            insert into rollups as stored
            select tenant, span, dimension, to_timestamp(case span when 0 then 0 else millis / 1000 / span * span end), name, detail,
                   sum(allowed), sum(blocked), sum(shadowed), sum(errors), sum(stripped), to_timestamp(max(millis) / 1000.0),
                   sum(input), sum(output)
            from unnest(?::text[], ?::text[], ?::text[], ?::text[],
                        ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[])
                     as batch (tenant, dimension, name, detail, allowed, blocked, shadowed, errors, stripped, input, output, millis),
                 unnest(array[0, 60, 3600]) as span
            where span > 0 or dimension = 'tool'
            group by 1, 2, 3, 4, 5, 6 order by 1, 2, 3, 4, 5, 6
            on conflict (tenant, span, dimension, bucket, name, detail) do update
            set allowed = stored.allowed + excluded.allowed, blocked = stored.blocked + excluded.blocked,
                shadowed = stored.shadowed + excluded.shadowed, errors = stored.errors + excluded.errors,
                stripped = stored.stripped + excluded.stripped,
                input_tokens = stored.input_tokens + excluded.input_tokens, output_tokens = stored.output_tokens + excluded.output_tokens,
                last_seen = greatest(stored.last_seen, excluded.last_seen)""";

    // Places in a tally, which is in the order of the statement's columns.
    private static final int STRIPPED = 4;
    private static final int INPUT = 5;
    private static final int OUTPUT = 6;
    private static final int LATEST = 7;

    /** No shorter name can be over the bound of a stored one. */
    private static final int SHORT_NAME = 128;

    private record Key(String tenant, long minute, String dimension, String name, String detail) {}

    private final Map<Key, long[]> tallies = new HashMap<>();

    static Rollup of(List<RecordedCall> calls) {
        Rollup rollup = new Rollup();
        calls.forEach(rollup::call);
        return rollup;
    }

    private void call(RecordedCall call) {
        Context context = call.context();
        int place =
                switch (call.outcome()) {
                    case ALLOWED -> 0;
                    case BLOCKED -> 1;
                    case SHADOWED -> 2;
                    case ERROR -> 3;
                };
        Entry entry = new Entry(context.tenant(), call.time().toEpochMilli(), place, 1);
        count(entry, "all", "", "");
        count(
                entry,
                "tool",
                call.tool().name(),
                Objects.requireNonNullElse(call.tool().namespace(), ""));
        count(entry, "agent", context.agent(), "");
        if (context.surface().toServer()) count(entry, "server", context.route(), "");
        else count(entry, "model", context.model(), "");
        String policy = call.decision().policy();
        if (policy != null)
            count(
                    entry,
                    "rule",
                    policy,
                    Objects.requireNonNullElse(call.decision().rule(), ""));
    }

    void stripped(String tenant, long millis, String tool, String agent, long times) {
        Entry entry = new Entry(tenant, millis, STRIPPED, times);
        count(entry, "all", "", "");
        count(entry, "tool", tool, "");
        count(entry, "agent", agent, "");
    }

    /** Values that were masked in results. Their dimension has them in the column of what was hidden from a model. */
    void masked(String tenant, long millis, long values) {
        count(new Entry(tenant, millis, STRIPPED, values), "masked", "", "");
    }

    void tokens(Context from, long millis, long input, long output) {
        for (Entry entry : List.of(
                new Entry(from.tenant(), millis, INPUT, input), new Entry(from.tenant(), millis, OUTPUT, output))) {
            count(entry, "agent", from.agent(), "");
            count(entry, "model", from.model(), "");
        }
    }

    private record Entry(String tenant, long millis, int place, long amount) {}

    private void count(Entry entry, String dimension, String name, String detail) {
        long[] tally = tallies.computeIfAbsent(
                new Key(entry.tenant, entry.millis / 60_000, dimension, name, detail), key -> new long[LATEST + 1]);
        tally[entry.place] += entry.amount;
        tally[LATEST] = Math.max(tally[LATEST], entry.millis);
    }

    /** Belongs in the transaction that stores what was counted, so that each thing counts exactly once. */
    void addTo(Connection connection) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(ADD)) {
            int parameter = 1;
            for (Function<Key, String> column :
                    List.<Function<Key, String>>of(Key::tenant, Key::dimension, Key::name, Key::detail))
                statement.setObject(
                        parameter++,
                        tallies.keySet().stream()
                                .map(column)
                                .map(Rollup::fitted)
                                .toArray(String[]::new));
            for (int place = 0; place <= LATEST; place++) statement.setObject(parameter++, column(place));
            statement.executeUpdate();
        }
    }

    private long[] column(int place) {
        return tallies.values().stream().mapToLong(tally -> tally[place]).toArray();
    }

    private static String fitted(String name) {
        return StoredText.safe(name.length() <= SHORT_NAME ? name : StoredText.name(name));
    }
}
