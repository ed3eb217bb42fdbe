package dev.toolgate.app.calls.tools;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.query.ViewUrl;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.call.ToolKind;
import dev.toolgate.policy.OwnTool;
import dev.toolgate.policy.TextPattern;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
class ToolPages {
    private static final String PATH = "/ui/tools";
    private static final int SHOWN = 200;

    private final ToolUsage usage;
    private final CurrentTenant tenant;

    private final Tenants tenants;
    private final Changes changes;

    ToolPages(ToolUsage usage, CurrentTenant tenant, Tenants tenants, Changes changes) {
        this.tenants = tenants;
        this.changes = changes;
        this.usage = usage;
        this.tenant = tenant;
    }

    @GetMapping(PATH)
    String list(@RequestParam Map<String, String> parameters, Model model) {
        ViewUrl url = ViewUrl.of(PATH, parameters, List.of("q", "sort"));
        ToolUsage.Sort sort = ToolUsage.sort(parameters);
        model.addAttribute("url", url)
                .addAttribute("kinds", ToolKind.values())
                .addAttribute("sort", StoredText.of(sort))
                .addAttribute("calls", new ViewUrl("/ui/calls", Map.of("outcome", "all")))
                .addAttribute(
                        "listing", usage.list(tenant.name(), url.value("q").strip(), sort, SHOWN));
        return "tools/list";
    }

    /** Keeps the params that an import gave the tool. With the kind other, the catalog's word holds again. */
    @PostMapping(PATH + "/kind")
    String setKind(
            @RequestParam String tool, @RequestParam ToolKind kind, Principal operator, RedirectAttributes redirect) {
        TextPattern name = ShieldAgentFormat.exactly(StoredText.safe(tool));
        try {
            changes.apply(operator.getName(), tenant.name(), change -> {
                List<OwnTool> rows = new ArrayList<>(tenants.toolsOf(change.tenant()));
                ToolEntry old = rows.stream()
                        .filter(row -> row.tool().equals(name))
                        .map(OwnTool::entry)
                        .findFirst()
                        .orElse(ToolEntry.OTHER);
                rows.removeIf(row -> row.tool().equals(name));
                if (kind != ToolKind.OTHER || !old.params().isEmpty())
                    rows.add(0, new OwnTool(name, ToolEntry.of(kind, old.params())));
                tenants.setTools(change, rows);
                return rows;
            });
            Flash.success(redirect, tool + " is now of kind " + StoredText.of(kind) + ".");
        } catch (InvalidDocumentException e) {
            redirect.addFlashAttribute("flash", new Flash("danger", "The kind was not changed: " + e.getMessage()));
        }
        return "redirect:" + PATH;
    }
}
