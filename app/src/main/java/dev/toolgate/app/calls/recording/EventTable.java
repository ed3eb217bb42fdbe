package dev.toolgate.app.calls.recording;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.RecordedCall.Ruling;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Context;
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
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Appends calls with a binary COPY, which spares both sides the escaping and parsing, and adds them to the roll-ups in the same transaction. For one thread. */
final class EventTable {
    private static final Logger LOG = LoggerFactory.getLogger(EventTable.class);
    private static final List<String> COLUMNS = List.of(
            "id",
            "time",
            "revision",
            "verified",
            "arguments_readable",
            "arguments_cut",
            "arguments_masked",
            "tenant",
            "outcome",
            "request_id",
            "agent",
            "conversation",
            "surface",
            "route",
            "model",
            "provider_model",
            "origin",
            "tool",
            "namespace",
            "tool_type",
            "verdict",
            "policy",
            "rule",
            "message",
            "would_verdict",
            "would_policy",
            "would_rule",
            "would_message",
            "arguments");
    private static final String COPY = "copy events (" + String.join(", ", COLUMNS) + ") from stdin (format binary)";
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
        Context context = call.context();
        room(64).putShort((short) COLUMNS.size())
                .putInt(16)
                .putLong(call.id().getMostSignificantBits())
                .putLong(call.id().getLeastSignificantBits())
                .putInt(8)
                .putLong((call.time().getEpochSecond() - POSTGRES_EPOCH) * 1_000_000
                        + call.time().get(ChronoField.MICRO_OF_SECOND))
                .putInt(8)
                .putLong(context.revision());
        flag(context.verified());
        flag(call.argumentsReadable());
        flag(call.argumentsCut());
        flag(call.argumentsMasked());
        texts(
                context.tenant(),
                StoredText.of(call.outcome()),
                context.requestId(),
                context.agent(),
                context.conversation(),
                StoredText.of(context.surface()),
                context.route(),
                context.model(),
                context.providerModel(),
                StoredText.of(call.origin()),
                call.tool().name(),
                call.tool().namespace(),
                call.tool().type());
        ruling(call.decision());
        ruling(call.would());
        texts(call.arguments());
    }

    private void ruling(@Nullable Ruling ruling) {
        if (ruling == null) texts(null, null, null, null);
        else texts(StoredText.of(ruling.verdict()), ruling.policy(), ruling.rule(), ruling.message());
    }

    private void flag(boolean value) {
        room(5).putInt(1).put((byte) (value ? 1 : 0));
    }

    private void texts(@Nullable String... values) {
        for (String value : values) {
            if (value == null) {
                room(4).putInt(-1);
            } else {
                byte[] bytes = StoredText.safe(value).getBytes(UTF_8);
                room(4 + bytes.length).putInt(bytes.length).put(bytes);
            }
        }
    }

    private ByteBuffer room(int bytes) {
        if (rows.remaining() < bytes)
            rows = ByteBuffer.allocate(2 * rows.capacity() + bytes).put(rows.flip());
        return rows;
    }
}
