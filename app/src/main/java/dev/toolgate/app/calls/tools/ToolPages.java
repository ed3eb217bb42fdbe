package dev.toolgate.app.calls.tools;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.query.ViewUrl;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
class ToolPages {
    private static final String PATH = "/ui/tools";
    private static final int SHOWN = 200;

    private final ToolCatalogue catalogue;
    private final CurrentTenant tenant;

    ToolPages(ToolCatalogue catalogue, CurrentTenant tenant) {
        this.catalogue = catalogue;
        this.tenant = tenant;
    }

    @GetMapping(PATH)
    String list(@RequestParam Map<String, String> parameters, Model model) {
        ViewUrl url = ViewUrl.of(PATH, parameters, List.of("q", "sort"));
        ToolCatalogue.Sort sort = ToolCatalogue.sort(parameters);
        model.addAttribute("url", url)
                .addAttribute("sort", StoredText.of(sort))
                .addAttribute("calls", new ViewUrl("/ui/calls", Map.of("outcome", "all")))
                .addAttribute(
                        "listing", catalogue.list(tenant.name(), url.value("q").strip(), sort, SHOWN));
        return "tools/list";
    }
}
