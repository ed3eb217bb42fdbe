package dev.toolgate.app.workbench.playground;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Trace;
import dev.toolgate.snapshot.Snapshot;
import dev.toolgate.snapshot.Tenant;
import java.time.Instant;
import java.util.List;

/** A call that is judged against the live policies without being made. A name that is left out is empty. */
record TriedCall(
        String tool,
        String namespace,
        String type,
        String agent,
        Surface surface,
        String model,
        String server,
        String cwd) {
    static TriedCall of(RecordedCall call) {
        var from = call.context();

        return new TriedCall(
                call.tool().name(),
                requireNonNullElse(call.tool().namespace(), ""),
                call.tool().type(),
                from.agent(),
                from.surface().ruledAs(),
                from.surface().toServer() ? "" : from.route() + ":" + from.model(),
                from.server(),
                from.folder());
    }

    static TriedCall read(Submitted form) {
        return new TriedCall(
                form.text("tool"),
                form.text("namespace"),
                form.text("type"),
                form.text("agent"),
                form.choice("surface", Surface.LLM),
                form.text("model"),
                form.text("server"),
                form.text("cwd"));
    }

    Tool called() {
        return new Tool(tool, namespace.isEmpty() ? null : namespace, type.isEmpty() ? "function" : type);
    }

    Trace run(Snapshot snapshot, String tenantName, Arguments arguments, List<ToolCall> earlier) {
        Tenant tenant = snapshot.tenants().get(tenantName);
        if (tenant == null) throw Tenants.unknown(tenantName);
        boolean observe = tenant.observe() || snapshot.agents().isObserved(tenantName, agent);
        Scope scope = surface.scope(agent, snapshot.upstreams().namesOf(model), server, observe);
        Situation situation = tenant.evaluator().after(scope, earlier, Situation.at(Instant.now(), cwd));
        return tenant.evaluator().explainStrictest(scope, new ToolCall(called(), arguments), situation);
    }
}
