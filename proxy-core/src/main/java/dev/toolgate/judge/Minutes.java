package dev.toolgate.judge;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Decision;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.EventSink;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.TurnNote;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Puts what is decided about one request into the log and on record. */
final class Minutes {
    private static final String LINK = "{link}";

    private final EventSink sink;
    private final Supplier<String> dashboard;
    private final Context context;

    Minutes(EventSink sink, Supplier<String> dashboard, Context context) {
        this.sink = sink;
        this.dashboard = dashboard;
        this.context = context;
    }

    /** Completes once it is on record, with the decision as its client is told it. */
    CompletableFuture<Decision> record(Origin origin, ToolCall call, Decision decision) {
        if (decision.fault()) DecisionLog.write(DecisionLog.Kind.ERROR, context, call.tool(), decision);
        else if (!decision.verdict().letsThrough())
            DecisionLog.write(DecisionLog.Kind.BLOCKED, context, call.tool(), decision);
        CallEvent event = linked(new CallEvent(Instant.now(), context, origin, call, decision));
        return sink.record(event).thenApply(recorded -> event.decision());
    }

    void stripped(Tool tool, Decision denial) {
        DecisionLog.write(DecisionLog.Kind.STRIPPED, context, tool, denial);
        sink.stripped(context, tool, denial.policyName());
    }

    void note(TurnNote note) {
        sink.note(context, note);
    }

    /** Fills a message's {@code {link}} with the address of the call's page. */
    private CallEvent linked(CallEvent event) {
        Decision decision = event.decision();
        if (decision.message() == null || !decision.message().contains(LINK)) return event;
        String page = dashboard.get() + "/ui/calls/" + event.id() + "?_tenant=" + context.tenant();
        return new CallEvent(
                event.id(),
                event.time(),
                context,
                event.origin(),
                event.call(),
                decision.settled(decision.verdict(), decision.message().replace(LINK, page)));
    }
}
