package dev.toolgate.app.calls.tools;

import dev.toolgate.app.web.query.QueryValues;
import java.util.List;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ToolsApi {
    private final ToolUsage usage;

    ToolsApi(ToolUsage usage) {
        this.usage = usage;
    }

    @GetMapping("/api/tools")
    ToolUsage.Listing list(
            @RequestParam Map<String, String> query, @RequestParam(defaultValue = "default") String tenant) {
        QueryValues.refuseUnknown(query, List.of("q", "sort", "tenant"));
        return usage.list(tenant, query.getOrDefault("q", ""), ToolUsage.sort(query), ToolUsage.MAX_TOOLS);
    }
}
