package dev.toolgate.transport;

import static java.util.Objects.requireNonNull;

import io.undertow.client.ClientCallback;
import io.undertow.client.ClientConnection;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.client.UndertowClient;
import io.undertow.connector.ByteBufferPool;
import io.undertow.protocols.ssl.UndertowXnioSsl;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.xnio.ChannelListener;
import org.xnio.FinishedIoFuture;
import org.xnio.IoFuture;
import org.xnio.OptionMap;
import org.xnio.StreamConnection;
import org.xnio.XnioIoThread;
import org.xnio.channels.StreamSinkChannel;
import org.xnio.ssl.SslConnection;
import org.xnio.ssl.XnioSsl;

/** HTTP/1.1 on a socket that is already open. */
final class UpstreamConnection implements Closeable {
    private static final URI UNUSED_ADDRESS = URI.create("https://127.0.0.1");

    private final ClientConnection http;
    private final InterimReplies interim;

    private UpstreamConnection(ClientConnection http, InterimReplies interim) {
        this.http = http;
        this.interim = interim;
    }

    /** Undertow's client only speaks over what it opens, so it is handed an XnioSsl that "opens" the socket at hand. */
    static UpstreamConnection over(StreamConnection socket, ByteBufferPool buffers) {
        InterimReplies interim = new InterimReplies(socket.getSourceChannel().getConduit());
        socket.getSourceChannel().setConduit(interim);
        XnioSsl opener = new UndertowXnioSsl(socket.getWorker().getXnio(), OptionMap.EMPTY, buffers, null) {
            @Override
            @SuppressWarnings("unchecked") // The client's listener takes any socket.
            public IoFuture<SslConnection> openSslConnection(
                    XnioIoThread on,
                    InetSocketAddress unused,
                    ChannelListener<? super SslConnection> opened,
                    OptionMap options) {
                ((ChannelListener<StreamConnection>) opened).handleEvent(socket);
                return new FinishedIoFuture<>(null);
            }
        };
        CompletableFuture<ClientConnection> opened = new CompletableFuture<>();
        UndertowClient.getInstance()
                .connect(
                        callback(opened::complete, opened::completeExceptionally),
                        UNUSED_ADDRESS,
                        socket.getIoThread(),
                        opener,
                        buffers,
                        OptionMap.EMPTY);
        return new UpstreamConnection(requireNonNull(opened.getNow(null)), interim);
    }

    /**
     * @param ready is given the channel for the request's body
     * @param answered is given the final reply
     */
    void send(
            ClientRequest head,
            Consumer<StreamSinkChannel> ready,
            Consumer<ClientExchange> answered,
            Consumer<IOException> broke) {
        interim.expectHead();
        http.sendRequest(
                head,
                callback(
                        exchange -> {
                            exchange.setResponseListener(callback(answered, broke));
                            ready.accept(exchange.getRequestChannel());
                        },
                        broke));
    }

    /** Gives the socket back, after a CONNECT. */
    StreamConnection socket() throws IOException {
        return http.performUpgrade();
    }

    ByteBufferPool buffers() {
        return http.getBufferPool();
    }

    boolean isOpen() {
        return http.isOpen();
    }

    @Override
    public void close() throws IOException {
        http.close();
    }

    private static <T> ClientCallback<T> callback(Consumer<T> completed, Consumer<IOException> failed) {
        return new ClientCallback<>() {
            @Override
            public void completed(T result) {
                completed.accept(result);
            }

            @Override
            public void failed(IOException e) {
                failed.accept(e);
            }
        };
    }
}
