package dev.toolgate.app.cli.backup;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an archive holds.
 *
 * @param schemaVersion the last migration that the database had
 * @param secretKeyMark tells the secret in force from another, also where the archive does not hold it
 * @param sequences the last value of each that was used
 */
public record Manifest(
        int format,
        String created,
        int schemaVersion,
        @Nullable Integer secretKeyMark,
        List<Table> tables,
        Map<String, Long> sequences) {
    /** Raised by any change that an older release would misread. Every earlier format must stay readable. */
    static final int FORMAT = 1;

    public record Table(
            String name, List<String> columns, @Nullable Partition partition, long rows) {
        public Table {
            requireNonNull(name);
            columns = List.copyOf(columns);
        }

        Table withRows(long count) {
            return new Table(name, columns, partition, count);
        }

        /** As COPY names it. */
        String withColumns() {
            return SchemaCatalog.quote(name)
                    + columns.stream().map(SchemaCatalog::quote).collect(Collectors.joining(", ", " (", ")"));
        }
    }

    /** The bounds become part of a statement, so they may hold only words and plain literals. */
    public record Partition(String parent, String bounds) {
        public Partition {
            requireNonNull(parent);
            if (!bounds.matches("DEFAULT|FOR VALUES (?:[\\w ,()]|'[\\w :.+-]*+')++"))
                throw new IllegalArgumentException(
                        "a partition of " + parent + " has bounds that a backup cannot hold");
        }
    }

    public Manifest {
        tables = List.copyOf(tables);
        sequences = Map.copyOf(sequences);
    }

    public String summary() {
        return tables.stream().mapToLong(Table::rows).sum() + " rows, schema version " + schemaVersion;
    }
}
