package dev.toolgate.app.calls.tools;

import dev.toolgate.app.web.query.QueryValues;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ToolsApi {
    private final ToolCatalogue catalogue;

    ToolsApi(ToolCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    @GetMapping("/api/tools")
    ToolCatalogue.Listing list(
            @RequestParam Map<String, String> query, @RequestParam(defaultValue = "default") String tenant) {
        QueryValues.refuseUnknown(query, List.of("q", "sort", "tenant"));
        return catalogue.list(tenant, query.getOrDefault("q", ""), ToolCatalogue.sort(query), ToolCatalogue.MAX_TOOLS);
    }
}
