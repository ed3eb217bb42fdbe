package dev.toolgate.app.verifier.candidate;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/verifier/candidate")
class CandidateApi {
    record Proposal(@Nullable String prompt, @Nullable Integer percent) {}

    private final Candidates candidates;
    private final Changes changes;

    CandidateApi(Candidates candidates, Changes changes) {
        this.candidates = candidates;
        this.changes = changes;
    }

    @GetMapping
    Candidates.Standing get(
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(required = false) @Nullable UUID before) {
        return candidates
                .standing(tenant, before)
                .orElseThrow(() ->
                        new ResponseStatusException(HttpStatus.NOT_FOUND, "No draft has been run on live traffic."));
    }

    @PutMapping
    Candidates.Standing start(
            @RequestBody Proposal proposal,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        changes.apply(
                actor.getName(),
                tenant,
                change -> candidates.start(
                        change,
                        actor.getName(),
                        requireNonNullElse(proposal.prompt(), ""),
                        requireNonNullElse(proposal.percent(), 25)));
        return get(tenant, null);
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void stop(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        changes.apply(actor.getName(), tenant, candidates::stop);
    }
}
