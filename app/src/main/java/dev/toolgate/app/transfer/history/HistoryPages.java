package dev.toolgate.app.transfer.history;

import dev.toolgate.app.transfer.Transfer;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Flash;
import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/history")
class HistoryPages {
    private static final int PAGE_SIZE = 50;

    private final History history;
    private final Rollback rollback;
    private final CurrentTenant tenant;

    HistoryPages(History history, Rollback rollback, CurrentTenant tenant) {
        this.history = history;
        this.rollback = rollback;
        this.tenant = tenant;
    }

    @GetMapping
    String list(
            @RequestParam(defaultValue = "") String policy,
            @RequestParam(required = false) @Nullable Long before,
            Model model) {
        model.addAttribute("revisions", history.page(tenant.name(), policy, before, PAGE_SIZE))
                .addAttribute("policy", policy);
        return "history/list";
    }

    @GetMapping("/{revision}")
    String one(@PathVariable long revision, Model model) {
        String name = tenant.name();
        History.Entry entry = history.get(name, revision);
        model.addAttribute("entry", entry)
                .addAttribute("changed", history.diff(name, entry))
                .addAttribute("previous", history.revisionAt(name, revision - 1).orElse(null))
                .addAttribute("newest", history.revisionAt(name, Long.MAX_VALUE).orElseThrow() == revision)
                .addAttribute("back", rollback.preview(name, revision));
        return "history/revision";
    }

    @PostMapping("/{revision}/rollback")
    String rollBack(@PathVariable long revision, Principal operator, RedirectAttributes redirect) {
        Transfer.Report report = rollback.to(operator.getName(), tenant.name(), revision);
        Flash.saved(
                redirect,
                report.changes().isEmpty()
                        ? "Nothing to roll back: the policies, defaults and verifier settings are as in revision "
                                + revision + "."
                        : "Rolled back to revision " + revision + ". It holds from the next request.",
                report.warnings());
        return "redirect:/ui/history";
    }
}
