package dev.toolgate.transport;

import dev.toolgate.failure.Failure;
import io.undertow.util.HeaderMap;

/** Hears a reply, on the I/O thread that asked: the head, the unpacked body in pieces, and then one of the two endings. */
public interface ReplyListener {
    /** Hears of a request that takes the place of the first one, before its head. */
    default void replaced(Outbound request) {}

    void head(int status, HeaderMap headers);

    /** The listener may keep the array. */
    void data(byte[] bytes);

    void end();

    void fail(Failure failure);
}
