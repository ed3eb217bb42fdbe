package dev.toolgate.app.policies;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/policies")
class PolicyApi {
    record Shown(long id, long version, JsonNode policy) {
        static Shown of(StoredPolicy stored) {
            return new Shown(stored.id(), stored.version(), PolicyFormat.write(stored.policy()));
        }
    }

    record Warned(String policy, String text) {}

    private final PolicyService policies;

    PolicyApi(PolicyService policies) {
        this.policies = policies;
    }

    @GetMapping
    Map<String, List<Shown>> list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", policies.list(tenant).stream().map(Shown::of).toList());
    }

    @GetMapping("/warnings")
    Map<String, List<Warned>> warnings(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of(
                "data",
                policies.warnings(tenant).stream()
                        .map(warning -> new Warned(warning.policy(), warning.text()))
                        .toList());
    }

    @GetMapping("/{id}")
    Shown get(@PathVariable long id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Shown.of(policies.get(tenant, id));
    }

    /** The body is taken before any parameter, or one labelled as a form would be read as parameters. */
    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Shown create(InputStream body, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor)
            throws IOException {
        return Shown.of(policies.create(actor.getName(), tenant, PolicyFormat.parse(Documents.bytesOf(body))));
    }

    @PutMapping("/{id}")
    Shown update(
            InputStream body,
            @PathVariable long id,
            @RequestParam long version,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor)
            throws IOException {
        return Shown.of(
                policies.update(actor.getName(), tenant, id, version, PolicyFormat.parse(Documents.bytesOf(body))));
    }

    @PutMapping("/{id}/mode/{mode:enforce|shadow|off}")
    Shown setMode(
            @PathVariable long id,
            @PathVariable String mode,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        return Shown.of(
                policies.setMode(actor.getName(), tenant, id, Policy.Mode.valueOf(mode.toUpperCase(Locale.ROOT))));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        policies.delete(actor.getName(), tenant, id);
    }
}
