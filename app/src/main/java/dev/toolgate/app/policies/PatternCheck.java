package dev.toolgate.app.policies;

import dev.toolgate.app.pages.CurrentTenant;
import dev.toolgate.app.pages.FieldErrors;
import dev.toolgate.app.pages.PatternForm;
import dev.toolgate.app.pages.Submitted;
import dev.toolgate.app.tools.KnownTools;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Truth;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Checks one pattern of the editor as it is typed. */
@Controller
class PatternCheck {
    private static final int MAX_SHOWN = 12;

    private final KnownTools tools;
    private final CurrentTenant tenant;

    PatternCheck(KnownTools tools, CurrentTenant tenant) {
        this.tools = tools;
        this.tenant = tenant;
    }

    /** @param path where the pattern is among the editor's fields, such as {@code rules[0].tool} */
    @PostMapping("/ui/policies/pattern")
    String check(@RequestParam String path, @RequestParam Map<String, String> fields, Model model) {
        PatternForm form = PatternForm.read(new Submitted(fields).in(path));
        var errors = new FieldErrors();
        TextPattern pattern = form.toPattern(errors);
        model.addAttribute(
                "faults",
                IntStream.range(0, form.terms().size())
                        .mapToObj(i -> errors.at("terms[" + i + "].text"))
                        .filter(Objects::nonNull)
                        .toList());
        if (path.endsWith(".tool") && !form.isBlank() && !errors.any()) {
            List<String> matches = tools.names(tenant.name()).stream()
                    .filter(name -> pattern.matches(name) == Truth.TRUE)
                    .toList();
            model.addAttribute("matches", matches.stream().limit(MAX_SHOWN).toList())
                    .addAttribute("more", matches.size() - MAX_SHOWN);
        }
        return "policies/pattern-check";
    }
}
