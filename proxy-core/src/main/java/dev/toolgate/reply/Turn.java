package dev.toolgate.reply;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.judge.Judge;
import dev.toolgate.spi.TurnNote;
import dev.toolgate.transport.ClientReply;
import dev.toolgate.transport.Flow;
import dev.toolgate.transport.Outbound;
import dev.toolgate.transport.Relay;
import dev.toolgate.transport.ReplyListener;
import dev.toolgate.transport.Sender;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.Usage;
import dev.toolgate.wire.WireFormat;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request's way from the provider to the client: through the gate, and round again on a retry. */
public final class Turn implements ReplyListener, ReplyGate.Output, ClientReply.Watcher {
    private static final Logger LOG = LoggerFactory.getLogger(Turn.class);
    private static final int RETRIES = 2;

    private final WireFormat format;
    private final Judge judge;
    private final ClientReply client;
    private final Sender sender;
    private final ReplyGate gate;
    private final long keepAliveNanos;
    private Outbound request;
    private @Nullable Flow flow;
    private @Nullable Relay errorRelay;
    private boolean retrying;
    /** Null once it has been reported, and for a stored reply that is only fetched. */
    private @Nullable Usage usage;

    private final @Nullable Framing binary;
    private Framing announced = Framing.WHOLE;

    public Turn(
            WireFormat format,
            ReplyReader reader,
            Judge judge,
            ClientReply client,
            Sender sender,
            Outbound request,
            Duration keepAlive) {
        this.format = format;
        this.binary = reader.binaryFraming();
        this.judge = judge;
        this.client = client;
        this.sender = sender;
        this.request = request;
        this.usage = request.body().length > 0 ? reader.usage() : null;
        this.keepAliveNanos = keepAlive.toNanos();

        int retries = judge.mayRetry() && request.body().length > 0 ? RETRIES : 0;
        this.gate = new ReplyGate(reader, judge, client.thread(), retries, this);
    }

    /** The first request goes through {@code first}; retries go straight to the provider. */
    public void start(Sender first) {
        client.watch(this);
        Outbound whole = request;
        if (!judge.mayRetry()) request = whole.withoutBody();
        flow = first.send(whole, this);
    }

    @Override
    public void replaced(Outbound steered) {
        if (judge.mayRetry()) request = steered;
    }

    @Override
    public void head(int status, HeaderMap headers) {
        if (status >= 200 && status < 300) {
            if (retrying) return;
            client.copyHead(status, headers);
            announced = Framing.announcedBy(headers.getFirst(Headers.CONTENT_TYPE), binary);
        } else if (retrying || (status < 400 && judge.couldStop())) {
            // A client that followed a redirect would get its reply unjudged.
            gate.fail(Reason.UPSTREAM_UNREADABLE.because(
                    request.peer() + " answered " + status + ", a redirect; set its base_url to the new address"));
        } else {
            errorRelay = new Relay(client, failure -> fail(failure, null), flow);
            errorRelay.head(status, headers);
        }
    }

    @Override
    public void data(byte[] bytes) {
        if (errorRelay != null) {
            errorRelay.data(bytes);
            return;
        }
        gate.data(bytes);
        drained();
    }

    @Override
    public void end() {
        if (errorRelay != null) errorRelay.end();
        else gate.end();
    }

    @Override
    public void fail(Failure failure) {
        gate.fail(failure);
    }

    @Override
    public void send(byte[] bytes) {
        client.send(bytes);
    }

    @Override
    public void finish(byte[] last) {
        release();
        client.finish(last);
    }

    @Override
    public void fail(Failure failure, byte @Nullable [] event) {
        release();
        client.noteFailure(failure.reason());
        if (failure.reason().status() >= 500)
            LOG.warn("{}: {}", failure.reason().code(), TextNode.valueOf(failure.getMessage()));
        if (event != null && client.hasBegun()) client.finish(event);
        else client.answer(failure.reason().status(), format.errorHeaders(failure), format.error(failure));
    }

    @Override
    public void askAgain(Attempt attempt) {
        RequestBody body = new RequestBody(request.body());
        format.dialogue().refuse(body, attempt);
        request = request.amendedTo(body.toBytes());
        retrying = true;
        flow = sender.send(request, this);
    }

    @Override
    public void resumed() {
        drained();
    }

    @Override
    public void drained() {
        if (flow != null) flow.pause(client.isBackedUp() || gate.isWaiting());
    }

    @Override
    public void idle(long silentNanos) {
        if (silentNanos >= keepAliveNanos) gate.keepAlive(announced);
    }

    @Override
    public void left() {
        gate.close();
        release();
    }

    private void release() {
        if (usage != null) {
            var tokens = new TurnNote("", usage.input(), usage.output(), 0);
            if (tokens.inputTokens() + tokens.outputTokens() > 0) judge.note(tokens);
            usage = null;
        }
        if (flow != null) flow.cancel();
    }
}
