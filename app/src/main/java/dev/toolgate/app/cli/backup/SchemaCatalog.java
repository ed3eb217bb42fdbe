package dev.toolgate.app.cli.backup;

import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Asks PostgreSQL what the connection's schema holds, so that a new table needs no word here. */
final class SchemaCatalog {
    /** The relations of the schema, as "c", but for those of extensions. */
    private static final String OWN = """
            from pg_class c where c.relnamespace = (select oid from pg_namespace where nspname = current_schema())
            and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e')
            """;

    /** Flyway writes it anew as it migrates, so it is not copied. */
    private static final String HISTORY = "flyway_schema_history";

    record ForeignKey(String table, String name, String definition) {}

    private final JdbcClient jdbc;

    SchemaCatalog(Connection connection) {
        this.jdbc = JdbcClient.create(new SingleConnectionDataSource(connection, true));
    }

    static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    JdbcClient jdbc() {
        return jdbc;
    }

    /** So that neither a server's time limits nor its way of writing values bears on a copy. */
    void prepareSession() {
        jdbc.sql(
                        "set statement_timeout = 0; set idle_in_transaction_session_timeout = 0; set row_security = off; set intervalstyle = postgres; set timezone = 'UTC'")
                .update();
    }

    boolean isEmpty() {
        return !jdbc.sql("select exists (select " + OWN + ")")
                .query(Boolean.class)
                .single();
    }

    boolean isToolgates() {
        return names().containsAll(List.of(HISTORY, "configuration_revision"));
    }

    int schemaVersion() {
        return jdbc.sql("select max(version::int) from " + HISTORY + " where success")
                .query(Integer.class)
                .single();
    }

    /** Of all tables but partitions. */
    List<String> names() {
        return jdbc.sql("select relname " + OWN + "and relkind in ('r', 'p') and not relispartition order by 1")
                .query((row, index) -> row.getString(1))
                .list();
    }

    /** Those that hold rows themselves: partitions, and not their parents. */
    List<Manifest.Table> tables() {
        return jdbc.sql("""
                select relname, pg_get_expr(relpartbound, c.oid) as bounds,
                  (select p.relname from pg_inherits join pg_class p on p.oid = inhparent where inhrelid = c.oid) as parent,
                  array(select attname::text from pg_attribute
                        where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns
                """ + OWN + "and relkind = 'r' and relname <> ? order by 1")
                .param(HISTORY)
                .query((row, index) -> new Manifest.Table(
                        row.getString("relname"),
                        List.of((String[]) row.getArray("columns").getArray()),
                        row.getString("bounds") == null
                                ? null
                                : new Manifest.Partition(row.getString("parent"), row.getString("bounds")),
                        0))
                .list();
    }

    Map<String, Long> sequences() {
        Map<String, Long> values = new TreeMap<>();
        jdbc.sql(
                        "select sequencename, last_value from pg_sequences where schemaname = current_schema() and last_value is not null")
                .query(row -> {
                    values.put(row.getString(1), row.getLong(2));
                });
        return values;
    }

    List<ForeignKey> foreignKeys() {
        return jdbc.sql("""
                select relname, conname, pg_get_constraintdef(k.oid) from pg_constraint k join pg_class t on t.oid = conrelid
                where contype = 'f' and conparentid = 0 and conrelid in (select c.oid
                """ + OWN + ")")
                .query((row, index) -> new ForeignKey(row.getString(1), row.getString(2), row.getString(3)))
                .list();
    }
}
