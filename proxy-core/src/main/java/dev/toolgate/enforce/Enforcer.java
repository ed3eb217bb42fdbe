package dev.toolgate.enforce;

import dev.toolgate.event.ApprovalStore;
import dev.toolgate.event.Context;
import dev.toolgate.event.EventSink;
import dev.toolgate.policy.Evaluator;
import java.util.concurrent.Executor;

/** What the judges of all requests share. */
public final class Enforcer {
    final EventSink sink;
    private final ApprovalStore approvals;
    final CallCounter counter;
    final Definitions definitions = new Definitions();
    final Executor workers;
    final int maxCallBytes;

    /** Large calls are judged by the {@code workers}, so that they hold up nobody else. */
    public Enforcer(EventSink sink, ApprovalStore approvals, CallCounter counter, Executor workers, int maxCallBytes) {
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
