package dev.toolgate.app.cli.backup;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;

/**
 * Puts an archive's rows in place of those that the migrations made. Triggers and foreign keys are set aside meanwhile,
 * by means that the tables' owner has: an outside database seldom gives a superuser.
 */
final class TableLoader {
    private final Connection connection;
    private final SchemaCatalog catalogue;
    private final Archive archive;

    TableLoader(Connection connection, Archive archive) {
        this.connection = connection;
        this.catalogue = new SchemaCatalog(connection);
        this.archive = archive;
    }

    void load(Manifest manifest, Consumer<String> warnings) throws IOException, SQLException {
        makePartitions(manifest);
        Set<String> made = names(catalogue.tables());
        Set<String> saved = names(manifest.tables());
        for (String table : made) {
            if (!saved.contains(table)) throw new IOException("the backup lacks the table " + table);
        }
        List<SchemaCatalog.ForeignKey> keys = catalogue.foreignKeys();
        for (var key : keys) alter(key.table(), "drop constraint " + SchemaCatalog.quote(key.name()));
        for (Manifest.Table table : manifest.tables()) {
            if (made.contains(table.name())) fill(table);
            else warnings.accept("The table " + table.name() + " is not one of Toolgate's, so it stays in the backup.");
        }
        for (var key : keys)
            alter(key.table(), "add constraint " + SchemaCatalog.quote(key.name()) + " " + key.definition());
        manifest.sequences()
                .forEach((name, value) -> catalogue
                        .jdbc()
                        .sql("select setval(to_regclass(?), ?)")
                        .params(SchemaCatalog.quote(name), value)
                        .query()
                        .listOfRows());
    }

    private void makePartitions(Manifest manifest) throws SQLException {
        List<String> parents = catalogue.names();
        for (Manifest.Table table : manifest.tables()) {
            Manifest.Partition partition = table.partition();
            if (partition != null && parents.contains(partition.parent()))
                run("create table if not exists " + SchemaCatalog.quote(table.name()) + " partition of "
                        + SchemaCatalog.quote(partition.parent()) + " " + partition.bounds());
        }
    }

    private void fill(Manifest.Table table) throws IOException, SQLException {
        alter(table.name(), "disable trigger user");
        run("truncate " + SchemaCatalog.quote(table.name()));
        try (InputStream rows = archive.read(Archive.entryOf(table))) {
            long count = connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("copy " + table.withColumns() + " from stdin", rows);
            if (count != table.rows())
                throw new IOException(
                        "the backup has " + count + " rows of " + table.name() + ", and should have " + table.rows());
        }
        alter(table.name(), "enable trigger user");
    }

    private void alter(String table, String how) throws SQLException {
        run("alter table " + SchemaCatalog.quote(table) + " " + how);
    }

    private void run(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static Set<String> names(List<Manifest.Table> tables) {
        return tables.stream().map(Manifest.Table::name).collect(Collectors.toSet());
    }
}
