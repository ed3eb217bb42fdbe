package dev.toolgate.app.verifier.verifications;

import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.TimeRange;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/verifications")
class VerificationsApi {
    private static final int MAX_LIMIT = 1_000;

    private final VerificationQueries queries;
    private final VerificationFigures figures;
    private final Tenants tenants;

    VerificationsApi(VerificationQueries queries, VerificationFigures figures, Tenants tenants) {
        this.queries = queries;
        this.figures = figures;
        this.tenants = tenants;
    }

    @GetMapping
    VerificationQueries.Listing list(
            @RequestParam Map<String, String> query,
            @RequestParam(defaultValue = "default") String tenant,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestParam(defaultValue = "50") int limit) {
        refuseUnknown(query, "tenant", "before", "limit");
        if (limit < 1) throw QueryValues.invalid("limit", String.valueOf(limit), "1 or more");
        TimeRange range =
                TimeRange.KEYS.stream().anyMatch(query::containsKey) ? TimeRange.of(query, Instant.now()) : null;
        return queries.page(
                VerificationFilter.of(tenants.get(tenant).name(), query, range).before(before),
                Math.min(limit, MAX_LIMIT));
    }

    @GetMapping("/summary")
    VerificationFigures.Summary summary(
            @RequestParam Map<String, String> query, @RequestParam(defaultValue = "default") String tenant) {
        refuseUnknown(query, "tenant");
        return figures.summary(tenants.get(tenant).name(), query, TimeRange.of(query, Instant.now()));
    }

    @GetMapping("/{id}")
    RecordedVerification one(@PathVariable UUID id, @RequestParam(defaultValue = "default") String tenant) {
        return queries.get(tenant, id);
    }

    @PutMapping("/{id}/helpful/{helpful}")
    RecordedVerification mark(
            @PathVariable UUID id,
            @PathVariable boolean helpful,
            @RequestParam(defaultValue = "default") String tenant) {
        return queries.mark(tenants.get(tenant).name(), id, helpful);
    }

    @DeleteMapping("/{id}/helpful")
    RecordedVerification unmark(@PathVariable UUID id, @RequestParam(defaultValue = "default") String tenant) {
        return queries.mark(tenants.get(tenant).name(), id, null);
    }

    private static void refuseUnknown(Map<String, String> query, String... others) {
        QueryValues.refuseUnknown(
                query,
                Stream.of(VerificationFilter.KEYS, TimeRange.KEYS, List.of(others))
                        .flatMap(List::stream)
                        .toList());
    }
}
