package dev.toolgate.app.policies.templates;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.app.policies.PolicyService;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/templates")
class TemplateApi {
    /** No template needs a root, but {@code needs_root} is part of the API. */
    record Shown(String name, String title, String description, boolean needsRoot, boolean takesRoot, JsonNode policy) {
        static Shown of(PolicyTemplate template) {
            return new Shown(
                    template.name(),
                    template.title(),
                    template.description(),
                    false,
                    template.takesRoot(),
                    PolicyFormat.write(template.policy()));
        }
    }

    private final PolicyTemplates templates;
    private final PolicyService policies;

    TemplateApi(PolicyTemplates templates, PolicyService policies) {
        this.templates = templates;
        this.policies = policies;
    }

    @GetMapping
    Map<String, List<Shown>> list() {
        return Map.of("data", templates.all().stream().map(Shown::of).toList());
    }

    @PostMapping("/{name}")
    @ResponseStatus(HttpStatus.CREATED)
    Map<String, Long> add(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String root,
            @RequestParam(defaultValue = "") String agent,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        Policy policy;
        try {
            policy = PolicyTemplate.forAgent(templates.named(name).rootedAt(root), agent);
        } catch (IllegalArgumentException e) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, e.getMessage(), e);
        }
        return Map.of("id", policies.create(actor.getName(), tenant, policy).id());
    }
}
