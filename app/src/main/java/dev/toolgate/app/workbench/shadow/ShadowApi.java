package dev.toolgate.app.workbench.shadow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/shadow")
class ShadowApi {
    private final ShadowReports shadows;
    private final AllowLists allowLists;

    ShadowApi(ShadowReports shadows, AllowLists allowLists) {
        this.shadows = shadows;
        this.allowLists = allowLists;
    }

    @GetMapping
    ShadowReports.Overview list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return shadows.of(tenant);
    }

    @PostMapping("/{id}/enforce")
    ObjectNode enforce(
            @PathVariable long id,
            @RequestParam(required = false) @Nullable Long version,
            @RequestParam(required = false) @Nullable String rule,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam Map<String, String> query,
            Principal actor) {
        // A misspelt "rule" must not enforce the whole policy.
        QueryValues.refuseUnknown(query, List.of("version", "rule", "tenant"));
        return PolicyFormat.write(
                shadows.enforce(actor.getName(), tenant, id, version, rule).policy());
    }

    @GetMapping("/allow-list")
    ObjectNode allowList(@RequestParam String agent, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return PolicyFormat.write(allowLists.draft(tenant, agent));
    }
}
