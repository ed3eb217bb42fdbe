package dev.toolgate.app.mcp;

import dev.toolgate.app.agents.AgentService;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.launch.listener.ProxyUrl;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import dev.toolgate.policy.Action;
import java.security.Principal;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** One server's page: its health, its flagged tools, what policy says of each tool, and how to connect. */
@Controller
@RequestMapping("/ui/mcp-servers/{name}")
class McpToolPages {
    private static final String BACK = "redirect:/ui/mcp-servers/{name}/tools";

    private final McpServerService servers;
    private final ServerViews views;

    private final ToolRules rules;
    private final AgentService agents;
    private final CurrentTenant tenant;
    private final ProxyUrl proxyUrl;

    McpToolPages(
            McpServerService servers,
            ServerViews views,
            ToolRules rules,
            AgentService agents,
            CurrentTenant tenant,
            ProxyUrl proxyUrl) {
        this.servers = servers;
        this.views = views;

        this.rules = rules;
        this.agents = agents;
        this.tenant = tenant;
        this.proxyUrl = proxyUrl;
    }

    @GetMapping("/tools")
    String tools(@PathVariable String name, @RequestParam(defaultValue = "") String agent, Model model) {
        ServerRows.Row row = servers.row(name);
        Set<String> names = new TreeSet<>(List.of("", agent));
        agents.list(tenant.name()).forEach(each -> names.add(each.name()));
        model.addAttribute("server", views.server(row))
                .addAttribute("tools", views.tools(row, tenant.name(), agent))
                .addAttribute("agent", agent)
                .addAttribute(
                        "agents",
                        names.stream()
                                .map(each -> new Choice(each, each.isEmpty() ? "Every agent" : each))
                                .toList())
                .addAttribute("actions", ToolRules.ACTIONS)
                .addAttribute("clients", McpSnippets.of(proxyUrl.source().get(), row.settings()));
        return "mcp/tools";
    }

    @PostMapping("/check")
    String check(@PathVariable String name, RedirectAttributes redirect) {
        if (views.check(servers.row(name)).state() == ServerViews.State.UP)
            Flash.success(redirect, name + " answered.");
        return BACK;
    }

    @PostMapping("/accept")
    String accept(
            @PathVariable String name,
            @RequestParam String fingerprint,
            Principal operator,
            RedirectAttributes redirect) {
        ServerRows.Row row = servers.row(name);
        try {
            Flash.success(
                    redirect, "Accepted " + servers.accept(operator.getName(), tenant.name(), row, fingerprint) + ".");
        } catch (ResponseStatusException e) {
            Flash.saved(redirect, "Not accepted.", List.of(String.valueOf(e.getReason())));
        }
        return BACK;
    }

    /** For the tools that were ticked, or with {@code readOnly} for all that the server marks so. */
    @PostMapping("/rule")
    String rule(
            @PathVariable String name,
            @RequestParam MultiValueMap<String, String> fields,
            @RequestParam String agent,
            @RequestParam Action verdict,
            Principal operator,
            RedirectAttributes redirect) {
        ServerRows.Row row = servers.row(name);
        List<String> tools = fields.containsKey("readOnly")
                ? views.tools(row, tenant.name(), agent).stream()
                        .filter(ServerViews.ListedTool::readOnly)
                        .map(ServerViews.ListedTool::name)
                        .toList()
                : fields.getOrDefault("tool", List.of());
        redirect.addAttribute("agent", agent);
        if (tools.isEmpty()) {
            redirect.addFlashAttribute("flash", new Flash("warning", "Tick at least one tool first."));
            return BACK;
        }
        List<String> warnings = rules.set(
                operator.getName(), tenant.name(), agent, row.settings().name(), tools, verdict);
        String what = tools.size() == 1 ? HiddenCharacters.reveal(tools.get(0)) : "each of " + tools.size() + " tools";
        Flash.saved(
                redirect,
                "Saved a rule to " + StoredText.of(verdict) + (verdict == Action.ASK ? " about " : " ") + what + ".",
                warnings);
        return BACK;
    }
}
