package dev.toolgate.app.agents.connect;

import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.launch.listener.ProxyUrl;
import dev.toolgate.app.web.CurrentTenant;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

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

    @GetMapping("/ui/connect")
    String connect(Model model) {
        String url = proxyUrl.source().get();
        model.addAttribute("proxyUrl", url)
                .addAttribute("clients", Client.all(url))
                .addAttribute("connected", events.any(tenant.name()));
        return "connect";
    }
}
