package dev.toolgate.mcp.bridge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import java.time.Duration;

/** One run of a server that takes and gives single messages. No caller of write or stop blocks. */
interface Peer {
    /** Called on the peer's own threads. While {@code heard} blocks, no more is read. */
    interface Listener {
        void heard(Peer peer, ObjectNode message);

        /** May be called more than once; the first has the cause. */
        void lost(Peer peer, Failure failure);
    }

    /** Whether so much is waiting for the server to read that no more should be written. */
    boolean full();

    void write(ObjectNode message);

    void stop();

    /** Blocks from the start, after the delay, until {@link #stop} has taken effect. */
    void live(Duration delay);
}
