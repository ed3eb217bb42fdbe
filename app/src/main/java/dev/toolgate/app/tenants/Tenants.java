package dev.toolgate.app.tenants;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.SnapshotDraft;
import dev.toolgate.app.configuration.SnapshotPart;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.OwnTool;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.domain.Sort;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Looks tenants up by name. An unknown name is a 404. */
@Service
public class Tenants implements SnapshotPart {
    private final TenantRepository repository;

    Tenants(TenantRepository repository) {
        this.repository = repository;
    }

    public static ResponseStatusException unknown(String name) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no tenant '" + name + "'.");
    }

    public List<StoredTenant> list() {
        return repository.findAll(Sort.by("name")).stream()
                .map(TenantEntity::stored)
                .toList();
    }

    public StoredTenant get(String name) {
        return find(name).stored();
    }

    public Optional<StoredTenant> withIdOrName(String idOrName) {
        List<StoredTenant> all = list();
        return all.stream()
                .filter(tenant -> tenant.id().toString().equalsIgnoreCase(idOrName))
                .findFirst()
                .or(() -> all.stream()
                        .filter(tenant -> tenant.name().equals(idOrName))
                        .findFirst());
    }

    public UUID idOf(String name) {
        return find(name).id();
    }

    public Defaults defaultsOf(String name) {
        return find(name).defaults();
    }

    public void setDefaults(Change change, Defaults defaults) {
        TenantEntity tenant = find(change.tenant());
        if (tenant.defaults().equals(defaults)) return;
        tenant.setDefaults(defaults);
        change.note("defaults", tenant.name(), Change.Effect.UPDATED);
    }

    public List<OwnTool> toolsOf(String name) {
        return find(name).tools();
    }

    public void setTools(Change change, List<OwnTool> tools) {
        TenantEntity tenant = find(change.tenant());
        if (tenant.tools().equals(tools)) return;
        tenant.setTools(tools);
        change.note("tools", tenant.name(), Change.Effect.UPDATED);
    }

    @Override
    public void addTo(SnapshotDraft draft) {
        repository
                .findAll()
                .forEach(tenant -> draft.addTenant(
                        tenant.id(), tenant.name(), tenant.observe(), tenant.defaults(), tenant.tools()));
    }

    TenantEntity find(String name) {
        // PostgreSQL fails on a NUL instead of finding nothing.
        if (name.indexOf(0) >= 0) throw unknown(name);
        return repository.findByName(name).orElseThrow(() -> unknown(name));
    }
}
