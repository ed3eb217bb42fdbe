package dev.toolgate.spi;

/**
 * What a turn adds to its conversation besides calls.
 *
 * @param opening what the user first asked for, not yet masked; or ""
 * @param masked how many values were masked in tools' results
 */
public record TurnNote(String opening, long inputTokens, long outputTokens, long masked) {
    public static TurnNote ofMasked(long masked) {
        return new TurnNote("", 0, 0, masked);
    }

    /** The first opening stays. */
    public TurnNote plus(TurnNote later) {
        return new TurnNote(
                opening.isEmpty() ? later.opening : opening,
                inputTokens + later.inputTokens,
                outputTokens + later.outputTokens,
                masked + later.masked);
    }
}
