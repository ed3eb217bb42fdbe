package dev.toolgate.transport;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.xnio.conduits.AbstractStreamSourceConduit;
import org.xnio.conduits.StreamSourceConduit;

/**
 * Lies under Undertow's client, which skips a 100 but takes any other 1xx for the final reply, and would then give the
 * real one to the connection's next request. Each interim status is rewritten as 100 on its way up.
 */
final class InterimReplies extends AbstractStreamSourceConduit<StreamSourceConduit> {
    /** Where the status begins in "HTTP/1.1 103". */
    private static final int STATUS = 9;

    private boolean watching;
    private int inHead;
    private int inLine;

    InterimReplies(StreamSourceConduit next) {
        super(next);
    }

    /** The next byte begins a reply. */
    void expectHead() {
        watching = true;
        inHead = 0;
        inLine = 0;
    }

    @Override
    public int read(ByteBuffer buffer) throws IOException {
        int from = buffer.position();
        int read = super.read(buffer);
        for (int at = from; watching && at < from + read; at++) see(buffer, at);
        return read;
    }

    private void see(ByteBuffer buffer, int at) {
        byte b = buffer.get(at);
        if (inHead == STATUS) watching = b == '1';
        else if (inHead == STATUS + 1 || inHead == STATUS + 2) buffer.put(at, (byte) '0');
        inHead++;
        if (b == '\n' && inLine == 0) expectHead();
        else if (b == '\n') inLine = 0;
        else if (b != '\r') inLine++;
    }
}
