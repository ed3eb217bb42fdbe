package dev.toolgate.judge;

import dev.toolgate.policy.Evaluator;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import java.util.concurrent.Executor;

/** What the judges of all requests share. */
public final class Judges {
    final EventSink sink;
    private final ApprovalStore approvals;
    final CallCounter counter;
    final Definitions definitions = new Definitions();
    final Executor workers;
    final int maxCallBytes;

    /** Large calls are judged by the {@code workers}, so that they hold up nobody else. */
    public Judges(EventSink sink, ApprovalStore approvals, CallCounter counter, Executor workers, int maxCallBytes) {
        this.counter = counter;
        this.approvals = approvals;
        this.sink = sink;
        this.workers = workers;
        this.maxCallBytes = maxCallBytes;
    }

    /** An operator's decision is heard through {@code client}, which first finds out whether the client has left. */
    public Judge judge(Context context, Evaluator evaluator, boolean observe, Executor client) {
        return new Judge(this, context, context.scope(observe), evaluator, new Holds(approvals, client));
    }
}
