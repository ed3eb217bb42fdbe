package dev.toolgate.app.calls.recording;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.TurnNote;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;

/** Gathers the turns' tokens, openings and counts of masks in memory, and adds them to their conversations from time to time. */
final class TurnNotes {
    private static final int MAX_CONVERSATIONS = 20_000;
    private static final int MAX_OPENING_CHARS = 4 << 20;
    /** More than a provider can mean, and little enough that no sum overflows. */
    private static final long MAX_TOKENS = 1L << 32;

    private final Map<List<String>, ConversationRows.Row> waiting = new ConcurrentHashMap<>();
    private final AtomicLong openingChars = new AtomicLong();
    private final DataSource database;
    private final boolean keepsOpenings;

    TurnNotes(DataSource database, boolean keepsOpenings) {
        this.database = database;
        this.keepsOpenings = keepsOpenings;
    }

    /** Past its bounds, a note is dropped: the calls themselves are recorded apart from these. */
    void add(Context from, TurnNote note) {
        boolean opens = keepsOpenings
                && !note.opening().isEmpty()
                && openingChars.addAndGet(note.opening().length()) < MAX_OPENING_CHARS;
        keep(ConversationRows.Row.of(
                from,
                new TurnNote(
                        opens ? note.opening() : "",
                        bounded(note.inputTokens()),
                        bounded(note.outputTokens()),
                        note.masked())));
    }

    /** A batch that fails waits for the next round. One whose commit went unanswered may so count twice. */
    void write() throws SQLException {
        List<ConversationRows.Row> taken = List.copyOf(waiting.keySet()).stream()
                .map(waiting::remove)
                .filter(Objects::nonNull)
                .toList();
        if (taken.isEmpty()) return;
        Rollup rollup = new Rollup();
        List<ConversationRows.Row> rows = new ArrayList<>();
        for (ConversationRows.Row row : taken) {
            Context from = StoredText.names(row.from());
            TurnNote note = row.note();
            rows.add(new ConversationRows.Row(from, row.first(), row.last(), 0, 0, note));
            if (note.masked() > 0) rollup.masked(from.tenant(), row.last(), note.masked());
            if (note.inputTokens() + note.outputTokens() > 0)
                rollup.tokens(from, row.last(), note.inputTokens(), note.outputTokens());
        }
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false); // the pool puts it back
            // In the order in which the writer of calls takes its locks.
            rollup.addTo(connection);
            ConversationRows.add(rows, connection);
            connection.commit();
            openingChars.set(0);
        } catch (SQLException e) {
            taken.forEach(this::keep);
            throw e;
        }
    }

    private void keep(ConversationRows.Row row) {
        List<String> key = row.key();
        if (waiting.size() < MAX_CONVERSATIONS || waiting.containsKey(key))
            waiting.merge(key, row, ConversationRows.Row::plus);
    }

    private static long bounded(long tokens) {
        return Math.max(0, Math.min(tokens, MAX_TOKENS));
    }
}
