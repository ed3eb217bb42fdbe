package dev.toolgate.app.calls.conversations;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.app.web.query.ViewUrl;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class ConversationPages {
    private static final String PATH = "/ui/conversations";
    private static final int PAGE_SIZE = 50;

    private final ConversationQueries conversations;
    private final EventQueries events;
    private final CurrentTenant tenant;

    ConversationPages(ConversationQueries conversations, EventQueries events, CurrentTenant tenant) {
        this.conversations = conversations;
        this.events = events;
        this.tenant = tenant;
    }

    @GetMapping(PATH)
    String list(@RequestParam Map<String, String> parameters, Model model) {
        ViewUrl url = ViewUrl.of(PATH, parameters, List.of("agent"));
        Instant before = QueryValues.time(parameters, "before");
        model.addAttribute("url", url)
                .addAttribute("newest", before == null)
                .addAttribute("agents", events.agents(tenant.name()))
                .addAttribute(
                        "listing",
                        conversations.page(tenant.name(), url.value("agent").strip(), before, PAGE_SIZE));
        return "calls/conversations";
    }
}
