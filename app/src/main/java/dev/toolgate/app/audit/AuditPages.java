package dev.toolgate.app.audit;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.Choice;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class AuditPages {
    private static final List<Choice> EVENTS = Stream.concat(
                    Stream.of(new Choice("", "All events")),
                    Stream.of(AuditEvent.values()).map(event -> new Choice(StoredText.of(event), event.label())))
            .toList();

    private final AuditQueries queries;

    AuditPages(AuditQueries queries) {
        this.queries = queries;
    }

    @GetMapping("/ui/audit")
    String list(
            @RequestParam(defaultValue = "") String event,
            @RequestParam(defaultValue = "") String actor,
            @RequestParam(defaultValue = "") String address,
            @RequestParam(required = false) @Nullable Long before,
            Model model) {
        Map<String, String> filter = Map.of("event", event, "actor", actor, "address", address);
        model.addAllAttributes(filter)
                .addAttribute("events", EVENTS)
                .addAttribute("listing", queries.list(filter, before, AuditQueries.USUAL_LIMIT));
        return "access/audit";
    }
}
