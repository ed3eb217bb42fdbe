package dev.toolgate.app.calls.conversations;

import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.snapshot.Tenant;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ConversationApi {
    private static final int MAX_LIMIT = 1000;

    private final ConversationQueries conversations;

    ConversationApi(ConversationQueries conversations) {
        this.conversations = conversations;
    }

    @GetMapping("/api/conversations")
    ConversationQueries.ConversationPage list(
            @RequestParam(defaultValue = "") String agent,
            @RequestParam(defaultValue = "") String before,
            @RequestParam(defaultValue = "100") int limit,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        if (limit < 1 || limit > MAX_LIMIT)
            throw QueryValues.invalid("limit", Integer.toString(limit), "from 1 to " + MAX_LIMIT);
        return conversations.page(tenant, agent, QueryValues.time(Map.of("before", before), "before"), limit);
    }
}
