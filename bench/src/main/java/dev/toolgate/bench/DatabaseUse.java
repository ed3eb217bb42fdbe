package dev.toolgate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;

/** What the embedded PostgreSQL has used so far. The CPU time is NaN where there is no /proc. */
record DatabaseUse(double cpuSeconds, long eventBytes, long walBytes) {
    private static final int TICKS_A_SECOND = 100;

    static DatabaseUse of(ToolgateProcess toolgate) throws IOException, SQLException {
        ProcessHandle server = toolgate.databaseProcess();
        return new DatabaseUse(
                Files.exists(Path.of("/proc/self/stat"))
                        ? Stream.concat(Stream.of(server), server.descendants())
                                        .mapToLong(DatabaseUse::ticks)
                                        .sum()
                                / (double) TICKS_A_SECOND
                        : Double.NaN,
                toolgate.number("select sum(pg_total_relation_size(relid)) from pg_partition_tree('events')"),
                toolgate.number("select pg_current_wal_lsn() - '0/0'"));
    }

    DatabaseUse since(DatabaseUse earlier) {
        return new DatabaseUse(
                cpuSeconds - earlier.cpuSeconds, eventBytes - earlier.eventBytes, walBytes - earlier.walBytes);
    }

    /** User and system time, with that of the children that have ended, such as autovacuum's. */
    private static long ticks(ProcessHandle process) {
        try {
            String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"));
            return Stream.of(stat.substring(stat.lastIndexOf(')') + 2).split(" "))
                    .skip(11)
                    .limit(4)
                    .mapToLong(Long::parseLong)
                    .sum();
        } catch (IOException endedMeanwhile) {
            return 0;
        }
    }
}
