package dev.toolgate.app.verifier.prompts;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/verifier/prompts/{name}")
class PromptApi {
    record Published(@JsonUnwrapped PromptVersion version, List<String> warnings) {
        static Published of(Changes.Applied<PromptVersion> applied) {
            return new Published(applied.value(), applied.warnings());
        }
    }

    /** {@code next} is the {@code up_to} of the next page, and {@code scores} has each version's last, if it has one. */
    record Versions(List<PromptVersion> data, @Nullable Integer next, Map<Integer, Score.Tally> scores) {}

    private final PromptVersions versions;
    private final Publisher publisher;
    private final LastScores scores;
    private final Tenants tenants;

    PromptApi(PromptVersions versions, Publisher publisher, LastScores scores, Tenants tenants) {
        this.scores = scores;
        this.versions = versions;
        this.publisher = publisher;
        this.tenants = tenants;
    }

    @GetMapping
    PromptVersion published(@PathVariable String name, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return versions.published(tenants.idOf(tenant), PromptName.of(name));
    }

    @PutMapping
    Published publish(
            InputStream body,
            @PathVariable String name,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(required = false) @Nullable Integer base,
            Principal actor)
            throws IOException {
        return Published.of(publisher.publish(
                actor.getName(), tenant, PromptName.of(name), Publisher.textOf(Documents.bytesOf(body)), base));
    }

    @PostMapping("/preview")
    Preview preview(
            InputStream body, @PathVariable String name, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant)
            throws IOException {
        return Preview.of(published(name, tenant), Publisher.textOf(Documents.bytesOf(body)));
    }

    @GetMapping("/versions")
    Versions list(
            @PathVariable String name,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(name = "up_to", required = false) @Nullable Integer upTo) {
        List<PromptVersion> page = versions.upTo(
                tenants.idOf(tenant),
                PromptName.of(name),
                requireNonNullElse(upTo, Integer.MAX_VALUE),
                PromptVersions.PAGE);
        int older = page.isEmpty() ? 0 : page.get(page.size() - 1).version() - 1;
        return new Versions(page, older == 0 ? null : older, scores.of(tenants.idOf(tenant), page));
    }

    @GetMapping("/versions/{version}")
    PromptVersion get(
            @PathVariable String name,
            @PathVariable int version,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return versions.get(tenants.idOf(tenant), PromptName.of(name), version);
    }

    @GetMapping("/versions/{version}/download")
    ResponseEntity<String> download(
            @PathVariable String name,
            @PathVariable int version,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return get(name, version, tenant).download();
    }

    @PostMapping("/versions/{version}/rollback")
    Published rollBack(
            @PathVariable String name,
            @PathVariable int version,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(required = false) @Nullable Integer base,
            Principal actor) {
        return Published.of(publisher.rollBack(actor.getName(), tenant, PromptName.of(name), version, base));
    }
}
