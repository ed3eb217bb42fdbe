package dev.toolgate.transport;

import io.undertow.UndertowOptions;
import io.undertow.client.ClientExchange;
import io.undertow.client.ClientRequest;
import io.undertow.connector.ByteBufferPool;
import io.undertow.protocols.ssl.UndertowXnioSsl;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import io.undertow.util.WorkerUtils;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.ClosedChannelException;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.xnio.IoFuture;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.XnioIoThread;

/**
 * Opens one connection: directly or through a forward proxy, with TLS where the address asks for it. However it fails or
 * is given up, it leaves no socket open. It is used on its I/O thread.
 */
final class Dial {
    /** How long an address may be silent before the next is tried beside it, as RFC 8305 has it. */
    private static final long HEAD_START_MILLIS = 250;

    private static final OptionMap OPTIONS = OptionMap.builder()
            .set(Options.TCP_NODELAY, true)
            .set(Options.KEEP_ALIVE, true)
            .set(UndertowOptions.ENDPOINT_IDENTIFICATION_ALGORITHM, "HTTPS")
            .getMap();

    private final XnioIoThread thread;
    private final ByteBufferPool buffers;
    private final Executor resolvers;
    private final CompletableFuture<StreamConnection> connected = new CompletableFuture<>();
    private final Deque<InetSocketAddress> untried = new ArrayDeque<>();
    private final List<IoFuture<StreamConnection>> attempts = new ArrayList<>(1);
    private int failures;

    Dial(XnioIoThread thread, ByteBufferPool buffers, Executor resolvers) {
        this.thread = thread;
        this.buffers = buffers;
        this.resolvers = resolvers;
    }

    /** Completes on the I/O thread. */
    CompletableFuture<UpstreamConnection> open(Endpoint to, ForwardProxies.@Nullable Via proxy) {
        Endpoint first = proxy == null ? to : proxy.endpoint();
        CompletableFuture<StreamConnection> socket = resolving(() -> InetAddress.getAllByName(first.host()))
                .thenCompose(found -> race(Stream.of(found)
                        .map(address -> new InetSocketAddress(address, first.port()))
                        .toList()));
        if (to.tls() && proxy != null) socket = socket.thenCompose(plain -> tunnel(plain, proxy, to));
        if (to.tls()) socket = socket.thenCompose(plain -> resolving(() -> secure(plain, to)));
        return socket.thenApply(opened -> UpstreamConnection.over(opened, buffers))
                .whenCompleteAsync(
                        (opened, failed) -> {
                            if (failed != null) abandon();
                        },
                        thread);
    }

    void abandon() {
        connected.completeExceptionally(new ClosedChannelException());
        attempts.forEach(IoFuture::cancel);
        if (!connected.isCompletedExceptionally()) IoUtils.safeClose(connected.join());
    }

    /** Runs a step that may look up a name, and so block. */
    private <T> CompletableFuture<T> resolving(Callable<T> step) {
        return CompletableFuture.completedFuture(step)
                .thenApplyAsync(
                        blocking -> {
                            try {
                                return blocking.call();
                            } catch (Exception e) {
                                throw new CompletionException(e);
                            }
                        },
                        resolvers)
                .whenCompleteAsync((done, failed) -> {}, thread);
    }

    /** Gives the socket of whichever address answers first. */
    CompletableFuture<StreamConnection> race(List<InetSocketAddress> addresses) {
        untried.addAll(addresses);
        tryNext();
        return connected;
    }

    private void tryNext() {
        if (connected.isDone() || untried.isEmpty()) return;
        IoFuture<StreamConnection> attempt = thread.openStreamConnection(untried.remove(), null, OPTIONS);
        attempts.add(attempt);
        attempt.addNotifier((ended, none) -> thread.execute(() -> ended(attempt)), null);
        if (!untried.isEmpty())
            WorkerUtils.executeAfter(thread, this::tryNext, HEAD_START_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void ended(IoFuture<StreamConnection> attempt) {
        try {
            StreamConnection socket = attempt.get();
            if (!connected.complete(socket)) IoUtils.safeClose(socket);
            attempts.forEach(IoFuture::cancel);
        } catch (IOException | CancellationException e) {
            if (++failures == attempts.size() && untried.isEmpty()) connected.completeExceptionally(e);
            tryNext();
        }
    }

    private CompletableFuture<StreamConnection> tunnel(StreamConnection socket, ForwardProxies.Via proxy, Endpoint to) {
        ClientRequest request = new ClientRequest().setMethod(Methods.CONNECT).setPath(to.authority());
        proxy.authorise(request.getRequestHeaders().put(Headers.HOST, to.authority()));
        CompletableFuture<ClientExchange> answered = new CompletableFuture<>();
        UpstreamConnection connection = UpstreamConnection.over(socket, buffers);
        connection.send(
                request,
                body -> new ChannelWriter(body, () -> {}, answered::completeExceptionally).write(new byte[0], true),
                answered::complete,
                answered::completeExceptionally);
        return answered.thenApply(exchange -> {
            int status = exchange.getResponse().getResponseCode();
            try {
                if (status != StatusCodes.OK) throw new IOException("the proxy answered " + status);
                return connection.socket();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private StreamConnection secure(StreamConnection socket, Endpoint to) throws NoSuchAlgorithmException {
        return new UndertowXnioSsl(thread.getWorker().getXnio(), OPTIONS, buffers, SSLContext.getDefault())
                .wrapExistingConnection(socket, OPTIONS, URI.create("https://" + to.authority()));
    }
}
