package dev.toolgate.app.tenants;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.TenantSettings;
import dev.toolgate.policy.Defaults;
import dev.toolgate.snapshot.Tenant;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Makes, changes and deletes tenants. */
@Service
class TenantService {
    private final TenantRepository repository;
    private final Tenants tenants;
    private final Changes changes;

    TenantService(TenantRepository repository, Tenants tenants, Changes changes) {
        this.repository = repository;
        this.tenants = tenants;
        this.changes = changes;
    }

    StoredTenant create(String actor, TenantSettings settings) {
        String name = requireNonNullElse(settings.name(), "").strip();
        if (!name.matches("[A-Za-z0-9][\\w.-]{0,63}"))
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "A tenant's name is 1 to 64 letters, digits, dots, hyphens or underscores, and starts with a letter or digit.");
        return changes.apply(actor, name, change -> {
                    if (repository.existsByNameIgnoreCase(name)) throw conflict("Another tenant has this name.");
                    if (repository.isRetired(name))
                        throw conflict("A deleted tenant's calls are recorded under this name. Choose another.");
                    change.note("tenant", name, Change.Effect.CREATED);
                    return repository
                            .save(new TenantEntity(
                                    name,
                                    requireNonNullElse(settings.observe(), false),
                                    requireNonNullElse(settings.defaults(), Defaults.STOCK)))
                            .stored();
                })
                .value();
    }

    /** What {@code settings} leaves out stays as it is. */
    StoredTenant update(String actor, String name, TenantSettings settings) {
        if (settings.name() != null && !settings.name().equals(name))
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "A tenant cannot be renamed.");
        return changes.apply(actor, name, change -> {
                    TenantEntity tenant = tenants.find(name);
                    if (settings.defaults() != null) tenants.setDefaults(change, settings.defaults());
                    if (settings.observe() != null && settings.observe() != tenant.observe()) {
                        tenant.setObserve(settings.observe());
                        change.note("tenant", name, Change.Effect.UPDATED);
                    }
                    return tenant.stored();
                })
                .value();
    }

    /** Its policies and agents go with it. Its calls stay, so its name is retired. */
    void delete(String actor, String name) {
        if (name.equals(Tenant.DEFAULT)) throw conflict("The tenant 'default' cannot be deleted.");
        changes.apply(actor, name, change -> {
            repository.delete(tenants.find(name));
            repository.retire(name);
            change.note("tenant", name, Change.Effect.DELETED);
            return name;
        });
    }

    private static ResponseStatusException conflict(String detail) {
        return new ResponseStatusException(HttpStatus.CONFLICT, detail);
    }
}
