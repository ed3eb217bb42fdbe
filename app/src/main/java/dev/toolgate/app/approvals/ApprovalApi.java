package dev.toolgate.app.approvals;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Tenant;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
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

/** The inbox and its webhook, in the admin API. */
@RestController
@RequestMapping("/api/approvals")
class ApprovalApi {
    record Address(@Nullable String url) {}

    private final Inbox inbox;
    private final Webhook webhook;
    private final Tenants tenants;

    ApprovalApi(Inbox inbox, Webhook webhook, Tenants tenants) {
        this.inbox = inbox;
        this.webhook = webhook;
        this.tenants = tenants;
    }

    @GetMapping
    Map<String, List<Approval>> list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", inbox.undecided(tenants.get(tenant).name()));
    }

    @PostMapping("/{id}/{verb:approve|deny}")
    Approval decide(
            @PathVariable UUID id,
            @PathVariable String verb,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        return inbox.decide(actor.getName(), tenants.get(tenant).name(), id, verb.equals("approve"));
    }

    @GetMapping("/webhook")
    Webhook.Status webhook(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return webhook.status(tenants.get(tenant).name());
    }

    @PutMapping("/webhook")
    Webhook.Status setWebhook(
            @org.springframework.web.bind.annotation.RequestBody Address address,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return webhook.set(tenants.get(tenant).name(), requireNonNullElse(address.url(), ""));
    }

    @DeleteMapping("/webhook")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeWebhook(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        webhook.remove(tenants.get(tenant).name());
    }

    @PostMapping("/webhook/test")
    Webhook.Status testWebhook(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return webhook.test(tenants.get(tenant).name());
    }
}
