package dev.toolgate.transport;

import com.github.luben.zstd.ZstdInputStream;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.WorkerUtils;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.xnio.ChannelListener;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;
import org.xnio.channels.StreamSourceChannel;

/** Reads a request's body whole, up to a limit, and unpacks it. */
public final class RequestReader implements ChannelListener<StreamSourceChannel> {
    private static final int SLICE = 128 * 1024;
    private static final int PAUSE_MILLIS = 50;
    private static final int MOST_PAUSES = 40;

    private final CompletableFuture<byte[]> body = new CompletableFuture<>();
    private final BodyBudget.Share share;
    private final int limit;
    private final long declared;
    private final long stallMillis;
    private XnioExecutor.@Nullable Key timer;
    private byte[] bytes;
    private int length;

    private RequestReader(BodyBudget.Share share, int limit, long declared, Duration stall) {
        this.share = share;
        this.stallMillis = stall.toMillis();
        this.limit = limit;
        this.declared = declared;
        this.bytes = new byte[0];
    }

    /** Waits a little for room. A declared length is only a claim, so memory is given as the bytes come. */
    private void begin(HttpServerExchange exchange, int pauses) {
        if (share.cover(declared < 0 ? 8192 : declared)) {
            bytes = new byte[(int) Math.min(declared < 0 ? 8192 : declared, 4 * SLICE)];
            handleEvent(exchange.getRequestChannel());
        } else if (pauses == MOST_PAUSES || !exchange.getConnection().isOpen()) body.completeExceptionally(noRoom());
        else
            WorkerUtils.executeAfter(
                    exchange.getIoThread(), () -> begin(exchange, pauses + 1), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Completes on the exchange's I/O thread. Unpacking is done by the workers. A client that sends nothing for {@code stall} is refused. */
    public static CompletableFuture<byte[]> read(
            HttpServerExchange exchange, BodyBudget.Share share, int most, Duration stall, Executor workers) {
        int limit = (int) Math.min(most, share.budget().largest());
        String header = exchange.getRequestHeaders().getFirst(Headers.CONTENT_ENCODING);
        String coding = header == null ? "identity" : header.strip().toLowerCase(Locale.ROOT);
        if (!Set.of("identity", "gzip", "x-gzip", "zstd").contains(coding)) {
            throw Reason.UNKNOWN_ENCODING.because(
                    "The content encoding '" + coding + "' is not supported: use gzip, zstd or none");
        }
        if (exchange.getRequestContentLength() > limit) throw tooLarge(limit, share);
        if (exchange.isRequestComplete()) return CompletableFuture.completedFuture(new byte[0]);
        RequestReader reader = new RequestReader(share, limit, exchange.getRequestContentLength(), stall);
        reader.begin(exchange, 0);
        if (coding.equals("identity")) return reader.body;
        return reader.body
                .thenApplyAsync(packed -> reader.unpack(packed, coding), workers)
                .whenCompleteAsync((done, failed) -> {}, exchange.getIoThread());
    }

    @Override
    public void handleEvent(StreamSourceChannel channel) {
        if (timer != null) timer.remove();
        try {
            // Undertow takes the connection's next request only after a read has given -1.
            while (true) {
                if (length == bytes.length && length != declared) {
                    long size = Math.min(2L * length, declared < 0 ? limit + 1L : declared);
                    if (!share.cover(Math.min(size, limit))) {
                        channel.suspendReads();
                        body.completeExceptionally(noRoom());
                        return;
                    }
                    bytes = Arrays.copyOf(bytes, (int) size);
                }
                int read = channel.read(ByteBuffer.wrap(bytes, length, Math.min(SLICE, bytes.length - length)));
                if (read < 0) break;
                if (read == 0 && channel.isOpen()) {
                    channel.getReadSetter().set(this);
                    channel.resumeReads();
                    timer = WorkerUtils.executeAfter(
                            channel.getIoThread(), () -> giveUp(channel), stallMillis, TimeUnit.MILLISECONDS);
                    return;
                }
                length += read;
                if (length > limit) {
                    channel.suspendReads();
                    body.completeExceptionally(tooLarge(limit, share));
                    return;
                }
            }
            if (timer != null) channel.getReadSetter().set(null); // or the connection would keep the body
            body.complete(length == bytes.length ? bytes : Arrays.copyOf(bytes, length));
        } catch (IOException e) {
            IoUtils.safeClose(channel);
            body.completeExceptionally(Reason.BAD_REQUEST.because("The request broke off"));
        }
    }

    private void giveUp(StreamSourceChannel channel) {
        channel.suspendReads();
        body.completeExceptionally(
                Reason.REQUEST_TIMEOUT.because("The request stalled after " + length + " bytes of its body"));
    }

    private byte[] unpack(byte[] packed, String coding) {
        InputStream source = new ByteArrayInputStream(packed);
        try (InputStream in = coding.equals("zstd") ? new ZstdInputStream(source) : new GZIPInputStream(source, 8192)) {
            var unpacked = new ByteArrayOutputStream();
            for (byte[] piece = in.readNBytes(SLICE); piece.length > 0; piece = in.readNBytes(SLICE)) {
                if (piece.length > limit - unpacked.size()) throw tooLarge(limit, share);
                if (!share.cover((long) unpacked.size() + piece.length)) throw noRoom();
                unpacked.writeBytes(piece);
            }
            return unpacked.toByteArray();
        } catch (IOException e) {
            throw Reason.BAD_REQUEST.because("The request is not valid " + coding);
        }
    }

    private static Failure tooLarge(int limit, BodyBudget.Share share) {
        return Reason.REQUEST_TOO_LARGE.because("The request is over the limit of " + limit + " bytes"
                + (limit == share.budget().largest() ? ", which is all that Toolgate's heap has room for" : ""));
    }

    private static Failure noRoom() {
        return Reason.OVERLOADED.because("Other requests fill Toolgate's memory; try again");
    }
}
