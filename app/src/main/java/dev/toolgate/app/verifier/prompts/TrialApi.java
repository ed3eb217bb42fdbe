package dev.toolgate.app.verifier.prompts;

import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class TrialApi {
    private final Trials trials;

    private final ScoredTrials scored;

    TrialApi(Trials trials, ScoredTrials scored) {
        this.trials = trials;
        this.scored = scored;
    }

    @PostMapping("/api/verifier/trials")
    Trials.Report run(
            @RequestBody Trials.Request request,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        if (!request.cases()) return trials.run(tenant, request);
        if (request.recent() != null || request.completion() != null)
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "Give one of 'cases', 'recent' and 'completion'.");
        ScoredTrial trial = scored.start(actor.getName(), tenant, request);
        trial.ended.join();
        if (trial.stopped() != null)
            throw new ResponseStatusException(HttpStatus.CONFLICT, "The trial has no score. " + trial.stopped());
        return trial.report();
    }

    @DeleteMapping("/api/verifier/trials")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void cancel(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        scored.cancel(tenant);
    }
}
