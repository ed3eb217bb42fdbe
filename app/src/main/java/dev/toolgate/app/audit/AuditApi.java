package dev.toolgate.app.audit;

import dev.toolgate.app.web.query.QueryValues;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class AuditApi {
    private static final List<String> PARAMETERS =
            List.of("event", "actor", "address", "from", "to", "before", "limit");

    private final AuditQueries queries;

    AuditApi(AuditQueries queries) {
        this.queries = queries;
    }

    @GetMapping("/api/audit")
    AuditQueries.Listing list(
            @RequestParam Map<String, String> query,
            @RequestParam(required = false) @Nullable Long before,
            @RequestParam(defaultValue = "" + AuditQueries.USUAL_LIMIT) int limit) {
        QueryValues.refuseUnknown(query, PARAMETERS);
        return queries.list(query, before, limit);
    }
}
