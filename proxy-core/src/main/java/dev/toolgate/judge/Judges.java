package dev.toolgate.judge;

import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.shell.Shell;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Scope;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.SharedState;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** What the judges of all requests share. */
public final class Judges {
    private static final int QUICK_CHARACTERS = 400;

    private final AtomicBoolean readersAsked = new AtomicBoolean();
    private volatile boolean readersLoaded;
    final EventSink sink;
    private final ApprovalStore approvals;
    final CallCounter counter;
    final Definitions definitions = new Definitions();
    final PassedCalls passed = new PassedCalls();
    final Executor workers;
    final int maxCallBytes;
    final Supplier<String> dashboard;
    private final SharedState state;

    /** Large calls are judged by the {@code workers}, so that they hold up nobody else. */
    public Judges(
            EventSink sink,
            ApprovalStore approvals,
            CallCounter counter,
            SharedState state,
            Supplier<String> dashboard,
            Executor workers,
            int maxCallBytes) {
        this.state = state;
        this.dashboard = dashboard;
        this.counter = counter;
        this.approvals = approvals;
        this.sink = sink;
        this.workers = workers;
        this.maxCallBytes = maxCallBytes;
    }

    /** Whether a call is so short and plain that reading it takes less than handing it to a worker. */
    boolean isQuick(List<ToolCall> readings) {
        if (!readersAsked.get() && !readersAsked.getAndSet(true))
            workers.execute(() -> {
                Shell.load();
                readersLoaded = true;
            });
        String text = readings.get(0).arguments().text();
        if (!readersLoaded || readings.size() > 1 || text.length() > QUICK_CHARACTERS) return false;
        // Only an expansion or an escape makes a command more work than its length.
        for (int i = 1; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '$' || c == '`' || c == '(' || c == '{' || (c == 'u' && text.charAt(i - 1) == '\\')) return false;
        }
        return true;
    }

    /** An operator's decision is heard through {@code client}, which first finds out whether the client has left. */
    public Judge judge(Context context, Scope scope, Lineage lineage, Evaluator evaluator, Executor client) {
        return new Judge(
                this,
                context,
                scope,
                lineage.named(),
                evaluator,
                new Holds(approvals, client),
                evaluator.remembers() ? new KeptPast(state, context, lineage) : null);
    }

    public Executor workers() {
        return workers;
    }
}
