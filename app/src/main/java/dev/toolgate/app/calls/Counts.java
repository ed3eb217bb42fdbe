package dev.toolgate.app.calls;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Calls by outcome, and the times that a definition was stripped, as the roll-ups have them. */
public record Counts(long allowed, long blocked, long shadowed, long errors, long stripped) {
    public static final Counts NONE = new Counts(0, 0, 0, 0, 0);

    /** The columns that {@link #read} needs, over a group of roll-ups. */
    public static final String SUMS =
            "sum(allowed) as allowed, sum(blocked) as blocked, sum(shadowed) as shadowed, sum(errors) as errors, sum(stripped) as stripped";

    /** {@link #calls}, over such a group. */
    public static final String CALLS = "sum(allowed + blocked + shadowed + errors)";

    public static Counts read(ResultSet row) throws SQLException {
        return new Counts(
                row.getLong("allowed"),
                row.getLong("blocked"),
                row.getLong("shadowed"),
                row.getLong("errors"),
                row.getLong("stripped"));
    }

    @JsonProperty
    public long calls() {
        return allowed + blocked + shadowed + errors;
    }

    public Counts plus(Counts other) {
        return new Counts(
                allowed + other.allowed,
                blocked + other.blocked,
                shadowed + other.shadowed,
                errors + other.errors,
                stripped + other.stripped);
    }
}
