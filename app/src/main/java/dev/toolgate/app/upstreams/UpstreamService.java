package dev.toolgate.app.upstreams;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Change;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.configuration.LiveSnapshot;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.UpstreamFormat;
import dev.toolgate.app.document.UpstreamSettings;
import dev.toolgate.app.launch.listener.RunningProxy;
import dev.toolgate.provider.Upstream;
import dev.toolgate.server.UpstreamTrial;
import dev.toolgate.snapshot.Tenant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** The installation's upstreams, matched by name. */
@Service
public class UpstreamService {
    private static final String KIND = "upstream";

    private final UpstreamRepository repository;
    private final ProviderKeys keys;
    private final Changes changes;

    private final LiveSnapshot live;
    private final RunningProxy proxy;

    UpstreamService(
            UpstreamRepository repository, ProviderKeys keys, Changes changes, LiveSnapshot live, RunningProxy proxy) {
        this.live = live;
        this.proxy = proxy;
        this.repository = repository;
        this.keys = keys;
        this.changes = changes;
    }

    /** Oldest first. */
    public List<StoredUpstream> list() {
        return repository.findAllByOrderById().stream().map(this::shown).toList();
    }

    /** An unknown name is a 404. */
    public StoredUpstream get(String name) {
        return shown(row(name));
    }

    /** Creates or overwrites. Throws {@link InvalidDocumentException} for settings that a document could not hold. */
    public Changes.Applied<StoredUpstream> save(String actor, UpstreamSettings draft) {
        UpstreamSettings settings = UpstreamFormat.checked(draft);
        return changes.apply(actor, Tenant.DEFAULT, change -> put(change, settings));
    }

    /** Like {@link #save}, but the value is empty, and nothing is saved, if the upstream has changed since {@code version}. */
    Changes.Applied<Optional<StoredUpstream>> saveOver(String actor, UpstreamSettings draft, String version) {
        UpstreamSettings settings = UpstreamFormat.checked(draft);
        return changes.apply(
                actor,
                Tenant.DEFAULT,
                change -> repository
                                .findByName(settings.name())
                                .filter(row -> !row.version().equals(version))
                                .isPresent()
                        ? Optional.empty()
                        : Optional.of(put(change, settings)));
    }

    /** Asks the provider for a list, from this node. An unknown name is a 404. */
    UpstreamTrial tryOut(String name) {
        Upstream upstream = live.get().upstreams().oldestFirst().stream()
                .filter(each -> each.name().equals(name))
                .findAny()
                .orElseThrow(() -> unknown(name));
        return proxy.get().tryOut(upstream).join();
    }

    public void delete(String actor, String name) {
        changes.apply(actor, Tenant.DEFAULT, change -> {
            repository.delete(row(name));
            change.note(KIND, name, Change.Effect.DELETED);
            return name;
        });
    }

    /** A stored key is never sent to an address that it was not given for: a new address without a key drops it. */
    public StoredUpstream put(Change change, UpstreamSettings settings) {
        Optional<UpstreamEntity> existing = repository.findByName(settings.name());
        UpstreamEntity row = existing.orElseGet(() -> repository.save(new UpstreamEntity(settings)));
        String key = settings.apiKeyEnv() != null || settings.isAmbient() ? "" : settings.apiKey();
        if (key == null && row.sealedKey() != null && !row.settings().baseUrl().equals(settings.baseUrl())) {
            key = "";
            change.warn("The stored key of upstream '" + row.name() + "' is removed, because its address changes.");
        }
        Map<String, String> headers = settings.headers();
        if (headers == null
                && row.sealedHeaders() != null
                && !row.settings().baseUrl().equals(settings.baseUrl())) {
            headers = Map.of();
            change.warn(
                    "The stored headers of upstream '" + row.name() + "' are removed, because its address changes.");
        }
        boolean changed = row.setSettings(settings);
        changed |= headers != null && keys.store(row, headers);
        changed |= key != null && keys.store(row, key);
        if (existing.isEmpty() || changed)
            change.note(KIND, row.name(), existing.isEmpty() ? Change.Effect.CREATED : Change.Effect.UPDATED);
        StoredUpstream saved = shown(row);
        if (saved.key() == StoredUpstream.Key.ENVIRONMENT_UNSET)
            change.warn(
                    "Upstream '" + row.name() + "' has no key: the variable that its api_key_env names is not set.");
        return saved;
    }

    private StoredUpstream shown(UpstreamEntity row) {
        Map<String, String> headers = requireNonNullElse(keys.headers(row), Map.of());
        return new StoredUpstream(
                row.settings(),
                keys.source(row),
                headers.keySet().stream().sorted().toList(),
                row.version());
    }

    private UpstreamEntity row(String name) {
        return repository.findByName(name).orElseThrow(() -> unknown(name));
    }

    private static ResponseStatusException unknown(String name) {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no upstream '" + name + "'.");
    }
}
