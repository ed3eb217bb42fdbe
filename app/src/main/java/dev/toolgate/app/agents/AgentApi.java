package dev.toolgate.app.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.document.AgentSettings;
import dev.toolgate.app.document.Documents;
import dev.toolgate.snapshot.Tenant;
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
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/agents")
class AgentApi {
    record WithKey(@JsonUnwrapped StoredAgent agent, UUID keyId, String key) {
        static WithKey of(IssuedKey issued) {
            return new WithKey(issued.agent(), issued.id(), issued.secret());
        }

        @Override
        public String toString() {
            return "key " + keyId;
        }
    }

    private final AgentService agents;

    AgentApi(AgentService agents) {
        this.agents = agents;
    }

    @GetMapping
    Map<String, List<StoredAgent>> list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", agents.list(tenant));
    }

    @GetMapping("/{id}")
    StoredAgent get(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return agents.get(tenant, id);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    WithKey create(InputStream body, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor)
            throws IOException {
        AgentSettings given = AgentSettings.parse(Documents.bytesOf(body));
        return WithKey.of(agents.create(
                actor.getName(),
                requireNonNullElse(given.tenant(), tenant),
                requireNonNullElse(given.name(), ""),
                requireNonNullElse(given.observe(), false),
                requireNonNullElse(given.xmlCalls(), false)));
    }

    @RequestMapping(
            path = "/{id}",
            method = {RequestMethod.PATCH, RequestMethod.PUT})
    StoredAgent update(
            InputStream body,
            @PathVariable UUID id,
            @RequestParam(name = "tenant", defaultValue = Tenant.DEFAULT) String inQuery,
            Principal actor)
            throws IOException {
        AgentSettings given = AgentSettings.parse(Documents.bytesOf(body));
        String tenant = requireNonNullElse(given.tenant(), inQuery);
        if (given.name() != null && !given.name().equals(agents.get(tenant, id).name()))
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "An agent cannot be renamed.");
        return agents.update(actor.getName(), tenant, id, given.observe(), given.xmlCalls());
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        agents.delete(actor.getName(), tenant, id);
    }

    @PostMapping("/{id}/keys")
    @ResponseStatus(HttpStatus.CREATED)
    WithKey addKey(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        return WithKey.of(agents.addKey(actor.getName(), tenant, id));
    }

    @DeleteMapping("/{id}/keys/{keyId}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void revokeKey(
            @PathVariable UUID id,
            @PathVariable UUID keyId,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        agents.revokeKey(actor.getName(), tenant, id, keyId);
    }
}
