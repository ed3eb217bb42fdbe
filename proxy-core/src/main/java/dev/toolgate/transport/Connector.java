package dev.toolgate.transport;

import io.undertow.UndertowOptions;
import io.undertow.client.ClientCallback;
import io.undertow.client.ClientConnection;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.client.UndertowClient;
import io.undertow.connector.ByteBufferPool;
import io.undertow.protocols.ssl.UndertowXnioSsl;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.xnio.ChannelListener;
import org.xnio.FinishedIoFuture;
import org.xnio.IoFuture;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.XnioIoThread;
import org.xnio.ssl.SslConnection;
import org.xnio.ssl.XnioSsl;

/** Opens connections: directly or through a forward proxy, with TLS where the address asks for it. */
final class Connector {
    private static final OptionMap OPTIONS = OptionMap.builder()
            .set(Options.TCP_NODELAY, true)
            .set(Options.KEEP_ALIVE, true)
            .set(UndertowOptions.ENDPOINT_IDENTIFICATION_ALGORITHM, "HTTPS")
            .getMap();

    private final ByteBufferPool buffers;
    private final Executor resolvers;
    private final ForwardProxies proxies;

    Connector(ByteBufferPool buffers, Executor resolvers, ForwardProxies proxies) {
        this.buffers = buffers;
        this.resolvers = resolvers;
        this.proxies = proxies;
    }

    static <T> ClientCallback<T> callback(Consumer<T> completed, Consumer<IOException> failed) {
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

    CompletableFuture<ClientConnection> open(XnioIoThread thread, URI base) {
        URI proxy = proxies.forAddress(base);
        CompletableFuture<ClientConnection> plain = resolving(() -> dial(thread, proxy == null ? base : proxy));
        if (!isTls(base)) return plain;
        CompletableFuture<StreamConnection> socket = plain.thenCompose(opened ->
                proxy == null ? CompletableFuture.completedFuture(socketOf(opened)) : tunnel(opened, proxy, base));
        return socket.thenCompose(opened -> resolving(() -> secure(thread, opened, base)));
    }

    /** A plain request through a proxy names its whole address. */
    void address(ClientRequest request, URI base) {
        URI proxy = isTls(base) ? null : proxies.forAddress(base);
        if (proxy == null) return;
        request.setPath("http://" + base.getRawAuthority() + request.getPath());
        ForwardProxies.authorise(proxy, request.getRequestHeaders());
    }

    /** Runs a step that may look up a name, and so block. */
    private <T> CompletableFuture<T> resolving(Callable<CompletableFuture<T>> step) {
        return CompletableFuture.completedFuture(step)
                .thenComposeAsync(
                        blocking -> {
                            try {
                                return blocking.call();
                            } catch (Exception e) {
                                return CompletableFuture.failedFuture(e);
                            }
                        },
                        resolvers);
    }

    /** Tries each of the host's addresses in turn. */
    private CompletableFuture<ClientConnection> dial(XnioIoThread thread, URI host)
            throws UnknownHostException, URISyntaxException {
        CompletableFuture<ClientConnection> opened = CompletableFuture.failedFuture(new UnknownHostException());
        for (InetAddress address : InetAddress.getAllByName(host.getHost())) {
            URI literal = new URI("http", null, address.getHostAddress(), port(host), null, null, null);
            opened = opened.exceptionallyCompose(earlier -> connect(thread, literal, null));
        }
        return opened;
    }

    private CompletableFuture<ClientConnection> connect(XnioIoThread thread, URI literal, @Nullable XnioSsl ssl) {
        CompletableFuture<ClientConnection> opened = new CompletableFuture<>();
        UndertowClient.getInstance()
                .connect(
                        callback(opened::complete, opened::completeExceptionally),
                        literal,
                        thread,
                        ssl,
                        buffers,
                        OPTIONS);
        return opened;
    }

    private static CompletableFuture<StreamConnection> tunnel(ClientConnection connection, URI proxy, URI base) {
        String authority = base.getHost() + ":" + port(base);
        ClientRequest request = new ClientRequest().setMethod(Methods.CONNECT).setPath(authority);
        ForwardProxies.authorise(proxy, request.getRequestHeaders().put(Headers.HOST, authority));
        CompletableFuture<ClientExchange> answered = new CompletableFuture<>();
        connection.sendRequest(
                request,
                callback(
                        exchange -> {
                            exchange.setResponseListener(callback(answered::complete, answered::completeExceptionally));
                            new Outbox(exchange.getRequestChannel(), () -> {}, answered::completeExceptionally)
                                    .write(new byte[0], true);
                        },
                        answered::completeExceptionally));
        return answered.thenApply(exchange -> {
            int status = exchange.getResponse().getResponseCode();
            if (status == StatusCodes.OK) return socketOf(connection);
            IoUtils.safeClose(connection);
            throw new UncheckedIOException(new IOException("the proxy answered " + status));
        });
    }

    private static StreamConnection socketOf(ClientConnection connection) {
        try {
            return connection.performUpgrade();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Undertow's client only speaks over what an XnioSsl opens, so it is handed one that "opens" the socket at hand. */
    private CompletableFuture<ClientConnection> secure(XnioIoThread thread, StreamConnection socket, URI base)
            throws NoSuchAlgorithmException {
        XnioSsl ssl = new UndertowXnioSsl(thread.getWorker().getXnio(), OPTIONS, buffers, SSLContext.getDefault()) {
            @Override
            public IoFuture<SslConnection> openSslConnection(
                    XnioIoThread on,
                    InetSocketAddress unused,
                    ChannelListener<? super SslConnection> opened,
                    OptionMap options) {
                SslConnection secured = wrapExistingConnection(socket, options, base);
                on.execute(() -> opened.handleEvent(secured));
                return new FinishedIoFuture<>(secured);
            }
        };
        return connect(thread, base, ssl);
    }

    static boolean isTls(URI address) {
        return address.getScheme().equalsIgnoreCase("https");
    }

    static int port(URI address) {
        return address.getPort() > 0 ? address.getPort() : isTls(address) ? 443 : 80;
    }
}
