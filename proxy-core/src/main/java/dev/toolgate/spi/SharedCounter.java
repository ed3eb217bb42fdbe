package dev.toolgate.spi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Counts in memory, for decisions. The app carries its tallies to the other nodes and back, off the I/O threads. */
public interface SharedCounter {
    /**
     * Raises the total of a name and slot to at least {@code floor}, and then adds {@code amount}.
     *
     * @param name a JSON array of what is counted
     * @param expires when the total stops mattering, in milliseconds since 1970, like each {@code now}
     */
    record Tally(JsonNode name, long slot, long floor, long amount, long expires) {}

    /** What this node has counted since it was last asked. */
    List<Tally> drain(long now);

    /** Takes a total of all nodes, which must include all that was drained. Taking it twice changes nothing. */
    void merge(JsonNode name, long slot, long total, long now);
}
