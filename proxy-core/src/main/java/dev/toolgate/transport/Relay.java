package dev.toolgate.transport;

import dev.toolgate.failure.Failure;
import io.undertow.util.HeaderMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes a reply that can hold no call straight to the client. */
public final class Relay implements ReplyListener, ClientReply.Watcher {
    private final ClientReply client;
    private final Consumer<Failure> onFailure;
    private @Nullable Flow flow;

    /** The first piece waits for the next event, so that a short reply leaves whole, with its length. */
    private byte[] first = new byte[0];

    /** Takes over a reply that is already coming in. */
    public Relay(ClientReply client, Consumer<Failure> onFailure, @Nullable Flow flow) {
        this.client = client;
        this.onFailure = onFailure;
        this.flow = flow;
        client.watch(this);
    }

    public static void start(ClientReply client, Consumer<Failure> onFailure, Sender sender, Outbound request) {
        Relay relay = new Relay(client, onFailure, null);
        relay.flow = sender.send(request, relay);
    }

    @Override
    public void head(int status, HeaderMap headers) {
        client.copyHead(status, headers);
    }

    @Override
    public void data(byte[] bytes) {
        if (!client.hasBegun() && first.length == 0) {
            first = bytes;
            client.thread().execute(this::sendFirst);
            return;
        }
        sendFirst();
        client.send(bytes);
        drained();
    }

    private void sendFirst() {
        if (first.length > 0) client.send(first);
        first = new byte[0];
    }

    @Override
    public void end() {
        client.finish(first);
    }

    @Override
    public void fail(Failure failure) {
        onFailure.accept(failure);
    }

    @Override
    public void drained() {
        if (flow != null) flow.pause(client.isBackedUp());
    }

    @Override
    public void idle(long silentNanos) {}

    @Override
    public void left() {
        if (flow != null) flow.cancel();
    }
}
