package dev.toolgate.app.events;

import dev.toolgate.app.pages.CurrentTenant;
import dev.toolgate.app.policies.PolicyService;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

@Controller
@RequestMapping("/ui/calls")
class CallPages {
    private static final int PAGE_SIZE = 50;
    private static final List<String> OUTCOMES = List.of("blocked", "shadowed", "allowed", "error", CallsUrl.ALL);

    record Row(RecordedCall call, ShownArguments arguments) {}

    private final EventQueries events;
    private final PolicyService policies;
    private final CurrentTenant tenant;

    CallPages(EventQueries events, PolicyService policies, CurrentTenant tenant) {
        this.events = events;
        this.policies = policies;
        this.tenant = tenant;
    }

    /** @param trigger the id of the element for which htmx asks, which then wants the table alone */
    @GetMapping
    String list(
            @RequestParam Map<String, String> parameters,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestHeader(name = "HX-Trigger", required = false) @Nullable String trigger,
            Model model,
            HttpServletResponse response) {
        CallsUrl url = CallsUrl.of(parameters);
        EventQueries.Page page = events.page(url.filter(tenant.name()), before, PAGE_SIZE);
        model.addAttribute("url", url)
                .addAttribute("outcomes", OUTCOMES)
                .addAttribute("live", before == null)
                .addAttribute("next", page.next())
                .addAttribute(
                        "rows",
                        page.calls().stream()
                                .map(call -> new Row(call, ShownArguments.of(call)))
                                .toList())
                .addAttribute("connected", !page.calls().isEmpty() || events.any(tenant.name()));
        if ("filters".equals(trigger)) response.setHeader("HX-Replace-Url", url.toString());
        return trigger == null ? "calls/list" : "calls/list :: callTable";
    }

    @GetMapping("/{id}")
    String one(@PathVariable UUID id, Model model) {
        RecordedCall call = events.find(tenant.name(), id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No call has this id."));
        model.addAttribute("call", call)
                .addAttribute("arguments", ShownArguments.of(call))
                .addAttribute("all", CallsUrl.of(Map.of("outcome", CallsUrl.ALL)))
                .addAttribute(
                        "policies",
                        policies.list(tenant.name()).stream()
                                .collect(Collectors.toMap(
                                        stored -> stored.policy().name(), stored -> stored)));
        return "calls/call";
    }
}
