package dev.toolgate.app.verifier;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.snapshot.Tenant;
import dev.toolgate.snapshot.VerifierSettings;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Set;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/verifier/settings")
class VerifierSettingsApi {
    /** @param overridden the keys that flags or variables set */
    record Shown(JsonNode stored, JsonNode inForce, Set<String> overridden, List<String> warnings) {}

    private final VerifierConfiguration configuration;
    private final Changes changes;

    VerifierSettingsApi(VerifierConfiguration configuration, Changes changes) {
        this.configuration = configuration;
        this.changes = changes;
    }

    @GetMapping
    Shown get(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return show(configuration.stored(tenant), List.of());
    }

    @PutMapping
    Shown put(InputStream body, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor)
            throws IOException {
        VerifierSettings settings = VerifierFormat.parse(Documents.bytesOf(body));
        return show(
                settings,
                changes.apply(actor.getName(), tenant, change -> {
                            configuration.store(change, settings);
                            return settings;
                        })
                        .warnings());
    }

    private Shown show(VerifierSettings stored, List<String> warnings) {
        return new Shown(
                VerifierFormat.write(stored),
                VerifierFormat.write(configuration.inForce(stored)),
                configuration.overrides().keySet(),
                warnings);
    }
}
