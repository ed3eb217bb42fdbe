package dev.toolgate.app.policies.protection;

import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/protection")
class ProtectionApi {
    private final Protection protection;

    ProtectionApi(Protection protection) {
        this.protection = protection;
    }

    @GetMapping
    Map<String, List<Protection.Finding>> read(
            @RequestParam(defaultValue = "") String agent, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", protection.findings(tenant, agent));
    }

    @PostMapping
    Map<String, List<Protection.Finding>> enforce(
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        protection.enforce(actor.getName(), tenant);
        return read("", tenant);
    }
}
