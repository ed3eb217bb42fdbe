package dev.toolgate.app.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.json.Json;
import dev.toolgate.spi.SharedCounter.Tally;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The totals of all nodes. Each method is whole statements and no transaction, so a node that dies holds no lock. */
final class TallyTable {
    static final int PAGE = 5_000;

    /** A node's tallies of one counter. Its batches are numbered upwards. */
    record Batch(UUID writer, long number, String counter, List<Tally> tallies) {}

    record Total(String counter, String name, long slot, long amount, long round) {}

    private TallyTable() {}

    /** Adds nothing if the batch has been added before. */
    static void add(JdbcClient jdbc, Batch batch) {
        List<Tally> tallies = batch.tallies();
        jdbc.sql("""
        with fresh as (
            insert into tally_writers (id, batch) values (:writer, :batch)
            on conflict (id) do update set batch = excluded.batch, time = now() where tally_writers.batch < excluded.batch
            returning id),
        next as (update tally_round set round = round + 1 where exists (select from fresh) returning round)
        insert into tallies as stored (name_hash, slot, counter, name, amount, added, expires, round)
        select sha256(convert_to(:counter || name, 'UTF8')), slot, :counter, name, floor + amount, amount, expires, round
        from next, unnest(:names, :slots, :floors, :amounts, :expiries) as given (name, slot, floor, amount, expires)
        on conflict (name_hash, slot) do update
        set amount = greatest(excluded.amount, stored.amount + excluded.added), added = excluded.added,
            expires = greatest(stored.expires, excluded.expires), round = excluded.round""")
                .param("writer", batch.writer())
                .param("batch", batch.number())
                .param("counter", batch.counter())
                .param(
                        "names",
                        tallies.stream()
                                .map(tally -> new String(Json.bytes(tally.name()), UTF_8))
                                .toArray(String[]::new))
                .param("slots", tallies.stream().mapToLong(Tally::slot).toArray())
                .param("floors", tallies.stream().mapToLong(Tally::floor).toArray())
                .param("amounts", tallies.stream().mapToLong(Tally::amount).toArray())
                .param("expiries", tallies.stream().mapToLong(Tally::expires).toArray())
                .update();
    }

    /** Whole rounds, oldest first. Fewer than a {@link #PAGE} means that there are no more. */
    static List<Total> after(JdbcClient jdbc, long round) {
        return jdbc.sql(
                        "select counter, name, slot, amount, round from tallies where round > ? order by round fetch first "
                                + PAGE + " rows with ties")
                .param(round)
                .query((row, i) ->
                        new Total(row.getString(1), row.getString(2), row.getLong(3), row.getLong(4), row.getLong(5)))
                .list();
    }

    /** Deletes what has expired, and what was written longest ago beyond {@code keep} rows. It waits for no writer. */
    static void trim(JdbcClient jdbc, long now, int keep) {
        jdbc.sql("""
        delete from tallies where ctid = any (array(
            select ctid from tallies
            where expires < ? or round <= (select round from tallies order by round desc offset ? limit 1)
            limit 100000 for update skip locked))""").params(now, keep).update();
        jdbc.sql("delete from tally_writers where time < now() - interval '7 days'")
                .update();
    }
}
