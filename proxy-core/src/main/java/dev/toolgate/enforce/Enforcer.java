package dev.toolgate.enforce;

import dev.toolgate.event.Context;
import dev.toolgate.event.EventSink;
import dev.toolgate.policy.Evaluator;
import java.util.concurrent.Executor;

/** What the judges of all requests share. */
public final class Enforcer {
    final EventSink sink;
    final CallCounter counter = new CallCounter();
    final Definitions definitions = new Definitions();
    final Executor workers;
    final int maxCallBytes;

    /** Large calls are judged by the {@code workers}, so that they hold up nobody else. */
    public Enforcer(EventSink sink, Executor workers, int maxCallBytes) {
        this.sink = sink;
        this.workers = workers;
        this.maxCallBytes = maxCallBytes;
    }

    public Judge judge(Context context, Evaluator evaluator, boolean observe) {
        return new Judge(this, context, context.scope(observe), evaluator);
    }
}
