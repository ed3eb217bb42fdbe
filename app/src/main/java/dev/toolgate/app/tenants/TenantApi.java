package dev.toolgate.app.tenants;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.DefaultsFormat;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.TenantSettings;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/tenants")
class TenantApi {
    record Shown(UUID id, String name, boolean observe, JsonNode defaults) {
        static Shown of(StoredTenant tenant) {
            return new Shown(tenant.id(), tenant.name(), tenant.observe(), DefaultsFormat.write(tenant.defaults()));
        }
    }

    private final Tenants tenants;
    private final TenantService service;

    TenantApi(Tenants tenants, TenantService service) {
        this.tenants = tenants;
        this.service = service;
    }

    @GetMapping
    Map<String, List<Shown>> list() {
        return Map.of("data", tenants.list().stream().map(Shown::of).toList());
    }

    @GetMapping("/{name}")
    Shown get(@PathVariable String name) {
        return Shown.of(tenants.get(name));
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Shown create(InputStream body, Principal actor) throws IOException {
        return Shown.of(service.create(actor.getName(), TenantSettings.parse(Documents.bytesOf(body))));
    }

    @RequestMapping(
            path = "/{name}",
            method = {RequestMethod.PATCH, RequestMethod.PUT})
    Shown update(InputStream body, @PathVariable String name, Principal actor) throws IOException {
        return Shown.of(service.update(actor.getName(), name, TenantSettings.parse(Documents.bytesOf(body))));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable String name, Principal actor) {
        service.delete(actor.getName(), name);
    }
}
