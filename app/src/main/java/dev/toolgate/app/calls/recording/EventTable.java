package dev.toolgate.app.calls.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.toolgate.app.calls.EventColumn;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.StoredText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.postgresql.PGConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Appends calls with a binary COPY, which spares both sides the escaping and parsing, and adds them to the roll-ups and their conversations in the same transaction. For one thread. */
final class EventTable {
    private static final Logger LOG = LoggerFactory.getLogger(EventTable.class);
    private static final EventColumn[] COLUMNS = EventColumn.values();
    private static final String COPY = Stream.of(COLUMNS)
            .map(EventColumn::key)
            .collect(joining(", ", "copy events (", ") from stdin (format binary)"));
    private static final byte[] HEADER = "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(ISO_8859_1);
    private static final long POSTGRES_EPOCH =
            Instant.parse("2000-01-01T00:00:00Z").getEpochSecond();
    private static final long SECONDS_PER_DAY = 86_400;
    private static final String DUPLICATE_KEY = "23505";

    private final DataSource database;
    private long lastDay = -1;
    private ByteBuffer rows = ByteBuffer.allocate(1 << 20);

    EventTable(DataSource database) {
        this.database = database;
    }

    /** Returns how many calls the database refused for what they hold. After a failure, the same batch can be given again. */
    int append(List<RecordedCall> calls) throws SQLException, IOException {
        try (Connection connection = database.getConnection()) {
            for (RecordedCall call : calls)
                ensurePartition(connection, call.time().getEpochSecond() / SECONDS_PER_DAY);
            connection.setAutoCommit(false); // the pool puts it back
            return copy(connection, calls);
        } catch (SQLException e) {
            lastDay = -1;
            throw e;
        }
    }

    private void ensurePartition(Connection connection, long day) throws SQLException {
        if (day == lastDay) return;
        try (PreparedStatement statement = connection.prepareStatement("select ensure_events_partition(?)")) {
            statement.setObject(1, LocalDate.ofEpochDay(day));
            statement.execute();
        }
        lastDay = day;
    }

    private int copy(Connection connection, List<RecordedCall> calls) throws SQLException, IOException {
        rows.clear().put(HEADER);
        calls.forEach(this::row);
        room(2).putShort((short) -1);
        try {
            connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn(COPY, new ByteArrayInputStream(rows.array(), 0, rows.position()));
            Rollup.of(calls).addTo(connection);
            ConversationRows.add(ConversationRows.of(calls), connection);
            connection.commit();
            return 0;
        } catch (SQLException e) {
            String state = String.valueOf(e.getSQLState());
            boolean storedBefore = state.equals(DUPLICATE_KEY); // by a try whose answer was lost
            if (!storedBefore && !state.startsWith("22") && !state.startsWith("54")) throw e;
            connection.rollback();
            List<RecordedCall> missing = storedBefore ? missing(connection, calls) : calls;
            if (missing.size() < calls.size()) return missing.isEmpty() ? 0 : copy(connection, missing);
            if (calls.size() > 1) {
                // One bad row must not cost its neighbours their record.
                int half = calls.size() / 2;
                return copy(connection, calls.subList(0, half)) + copy(connection, calls.subList(half, calls.size()));
            }
            if (storedBefore) return 0;
            LOG.debug("The database refused an event", e);
            return 1;
        }
    }

    private static List<RecordedCall> missing(Connection connection, List<RecordedCall> calls) throws SQLException {
        Set<UUID> stored = new HashSet<>();
        try (PreparedStatement statement =
                connection.prepareStatement("select id from events where tenant = any (?) and id = any (?::uuid[])")) {
            statement.setObject(
                    1,
                    calls.stream()
                            .map(call -> StoredText.safe(call.context().tenant()))
                            .distinct()
                            .toArray(String[]::new));
            statement.setObject(
                    2, calls.stream().map(call -> call.id().toString()).toArray(String[]::new));
            try (ResultSet found = statement.executeQuery()) {
                while (found.next()) stored.add(found.getObject(1, UUID.class));
            }
        }
        return calls.stream().filter(call -> !stored.contains(call.id())).toList();
    }

    private void row(RecordedCall call) {
        room(2).putShort((short) COLUMNS.length);
        for (EventColumn column : COLUMNS) {
            Object value = column.of(call);
            if (value == null) room(4).putInt(-1);
            else if (value instanceof String text) text(StoredText.safe(text));
            else if (value instanceof Enum<?> constant) text(StoredText.of(constant));
            else if (value instanceof Boolean flag) room(5).putInt(1).put((byte) (flag ? 1 : 0));
            else if (value instanceof UUID id)
                room(20).putInt(16).putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
            else room(12).putInt(8).putLong(value instanceof Instant time ? micros(time) : (Long) value);
        }
    }

    private static long micros(Instant time) {
        return (time.getEpochSecond() - POSTGRES_EPOCH) * 1_000_000 + time.get(ChronoField.MICRO_OF_SECOND);
    }

    private void text(String value) {
        byte[] bytes = value.getBytes(UTF_8);
        room(4 + bytes.length).putInt(bytes.length).put(bytes);
    }

    private ByteBuffer room(int bytes) {
        if (rows.remaining() < bytes)
            rows = ByteBuffer.allocate(2 * rows.capacity() + bytes).put(rows.flip());
        return rows;
    }
}
