package dev.toolgate.transport;

/** The handle on a reply that is coming in. */
public interface Flow {
    /** Back-pressure: while paused, no more is read from the peer. */
    void pause(boolean paused);

    /** Closes the connection. The listener hears no more. */
    void cancel();
}
