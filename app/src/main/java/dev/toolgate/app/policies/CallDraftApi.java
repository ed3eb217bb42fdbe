package dev.toolgate.app.policies;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Verdict;
import java.security.Principal;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/events/{id}")
class CallDraftApi {
    /** {@code id} and {@code version} are null where the policy would be new. */
    record Drafted(
            @Nullable Long id,
            @Nullable Long version,
            JsonNode policy,
            @Nullable String warning) {}

    record Wanted(@Nullable String policy, @Nullable Verdict expect) {}

    private final CallDrafts drafts;
    private final EventQueries events;

    private final Allowances allowances;

    CallDraftApi(CallDrafts drafts, EventQueries events, Allowances allowances) {
        this.allowances = allowances;
        this.drafts = drafts;
        this.events = events;
    }

    @GetMapping("/draft")
    Drafted draft(
            @PathVariable UUID id, @RequestParam String action, @RequestParam(defaultValue = "default") String tenant) {
        RecordedCall call = events.get(tenant, id);
        CallDrafts.Draft draft =
                allows(action) ? allowances.draft(call, Allowances.Terms.STOCK) : drafts.blocking(call);
        StoredPolicy stored = draft.stored();
        return new Drafted(
                stored == null ? null : stored.id(),
                stored == null ? null : stored.version(),
                PolicyFormat.write(PolicyFormat.checked(draft.policy())),
                draft.warning());
    }

    @PostMapping("/test")
    JsonNode keep(
            @PathVariable UUID id,
            @RequestBody Wanted wanted,
            @RequestParam(defaultValue = "default") String tenant,
            Principal caller) {
        RecordedCall call = events.get(tenant, id);
        return PolicyFormat.write(drafts.keep(
                        caller.getName(),
                        call,
                        requireNonNullElse(wanted.policy(), drafts.homes(call).get(0)),
                        requireNonNullElse(wanted.expect(), call.decision().verdict()))
                .policy());
    }

    /** Anything but allow or deny is a 400. */
    static boolean allows(String verb) {
        Action action = QueryValues.choice(Map.of("action", verb), "action", new Action[] {Action.ALLOW, Action.DENY});
        if (action == null) throw QueryValues.invalid("action", verb, "allow or deny");
        return action == Action.ALLOW;
    }
}
