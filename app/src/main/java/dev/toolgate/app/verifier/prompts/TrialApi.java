package dev.toolgate.app.verifier.prompts;

import dev.toolgate.snapshot.Tenant;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class TrialApi {
    private final Trials trials;

    TrialApi(Trials trials) {
        this.trials = trials;
    }

    @PostMapping("/api/verifier/trials")
    Trials.Report run(@RequestBody Trials.Request request, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return trials.run(tenant, request);
    }
}
