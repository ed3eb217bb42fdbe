package dev.toolgate.transport;

/** Sends requests for one client's exchange. The listener is never called before this returns. */
@FunctionalInterface
public interface Sender {
    Flow send(Outbound request, ReplyListener listener);
}
