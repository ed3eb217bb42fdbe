package dev.toolgate.app.workbench.playground;

import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.policy.Verdict;
import dev.toolgate.snapshot.Tenant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class WhyApi {
    record Shown(
            Verdict decision,
            @Nullable String policy,
            @Nullable String rule,
            @Nullable Long revision,
            List<String> notes,
            List<Explanation.PolicyStep> trace) {}

    private final RecordedTraces retracing;

    WhyApi(RecordedTraces retracing) {
        this.retracing = retracing;
    }

    @GetMapping("/api/events/{id}/why")
    Shown why(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        RecordedTraces.Retraced retraced = retracing.retrace(tenant, id);
        RecordedCall.Ruling ruling = retraced.call().decision();
        return new Shown(
                ruling.verdict(),
                ruling.policy(),
                ruling.rule(),
                retraced.revision(),
                retraced.why().notes(),
                retraced.why().steps().stream().map(Explanation.PolicyStep::of).toList());
    }
}
