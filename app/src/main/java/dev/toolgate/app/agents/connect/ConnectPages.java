package dev.toolgate.app.agents.connect;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.launch.listener.ProxyUrl;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.query.QueryValues;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class ConnectPages {
    private final EventQueries events;
    private final CurrentTenant tenant;
    private final ProxyUrl proxyUrl;

    ConnectPages(EventQueries events, CurrentTenant tenant, ProxyUrl proxyUrl) {
        this.events = events;
        this.tenant = tenant;
        this.proxyUrl = proxyUrl;
    }

    @GetMapping({"/", "/ui"})
    String root() {
        return "redirect:/ui/";
    }

    @GetMapping("/ui/")
    String first() {
        return events.any(tenant.name()) ? "redirect:/ui/overview" : "redirect:/ui/connect";
    }

    /** @param since when the page was opened: the first call after that is the new agent's */
    @GetMapping("/ui/connect")
    String connect(
            @RequestParam(required = false) @Nullable Instant since,
            @RequestParam(defaultValue = "agents") String way,
            Model model) {
        if (Client.about(way).isEmpty()) throw QueryValues.invalid("way", way, "one of the page's own");
        Instant from = requireNonNullElse(since, Instant.now());
        List<RecordedCall> calls = events.page(EventFilter.of(tenant.name(), Map.of("from", from.toString())), null, 50)
                .calls();
        String url = proxyUrl.source().get();
        model.addAttribute("proxyUrl", url)
                .addAttribute("clients", Client.of(way, url))
                .addAttribute("ways", Client.ways())
                .addAttribute("way", way)
                .addAttribute("about", Client.about(way))
                .addAttribute("since", from)
                .addAttribute("first", calls.isEmpty() ? null : calls.get(calls.size() - 1));
        return "connect";
    }
}
