package dev.toolgate.judge;

import static java.util.Objects.requireNonNull;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.failure.Reason;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Scope;
import dev.toolgate.spi.Origin;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps from one request's model, or client, the tools that no arguments could get through. */
public final class Stripper {
    private final Definitions definitions;
    private final Evaluator evaluator;
    private final Scope scope;
    private final Minutes minutes;
    private boolean declaresTools;

    Stripper(Definitions definitions, Evaluator evaluator, Scope scope, Minutes minutes) {
        this.definitions = definitions;
        this.evaluator = evaluator;
        this.scope = scope;
        this.minutes = minutes;
    }

    /** Removes their definitions, and gives their names. Fails, once that is on record, where a policy rejects such a request. */
    public CompletableFuture<List<String>> strip(WireFormat format, RequestBody request) {
        Map<Tool, Decision> denied = new LinkedHashMap<>();
        List<Tool> declared = definitions.of(format, request);
        declaresTools = !declared.isEmpty();
        boolean hosted = false;
        for (Tool tool : declared) hosted |= tool.type().equals("mcp");
        for (Map.Entry<Tool, Decision> each :
                evaluator.deniedAmong(scope, declared).entrySet()) {
            Tool tool = each.getKey();
            Decision denial = each.getValue();
            if (denial.definitions() == Policy.Definitions.KEEP) continue;
            if (denial.definitions() == Policy.Definitions.REJECT) {
                return minutes.record(Origin.DEFINITION, new ToolCall(tool, Arguments.NONE), denial)
                        .thenApply(recorded -> {
                            throw Reason.POLICY_DENIED.because(requireNonNull(denial.message()));
                        });
            }
            denied.put(tool, denial);
        }
        if (denied.isEmpty() && !hosted) return CompletableFuture.completedFuture(List.of());
        format.strip(request, new Denials() {
            @Override
            public boolean test(Tool tool) {
                Decision denial = denial(tool);
                if (denial != null) denied.put(tool, denial);
                return denial != null;
            }

            @Override
            public List<String> namedIn(Tool server) {
                return evaluator.namesAfter(server.name() + "__");
            }
        });
        denied.forEach(minutes::stripped);
        return CompletableFuture.completedFuture(
                denied.keySet().stream().map(Tool::name).distinct().toList());
    }

    /** Whether the request that was stripped declared any tool. */
    public boolean declaresTools() {
        return declaresTools;
    }

    /** Whether a listed tool is left out, as a definition would be. A listing cannot be rejected, so that hides too. */
    public boolean hides(Tool tool) {
        Decision denial = denial(tool);
        if (denial != null) minutes.stripped(tool, denial);
        return denial != null;
    }

    private @Nullable Decision denial(Tool tool) {
        Decision denial = evaluator.deniesAlways(scope, tool);
        return denial == null || denial.definitions() == Policy.Definitions.KEEP ? null : denial;
    }
}
