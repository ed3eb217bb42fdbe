package dev.toolgate.app.policies;

import dev.toolgate.app.calls.tools.KnownTools;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.PatternForm;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.policy.TextPattern;
import dev.toolgate.policy.Truth;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Checks one pattern or condition of the editor as it is typed. */
@Controller
class PatternCheck {
    private static final int MAX_SHOWN = 12;
    private static final int MAX_SUGGESTED = 6;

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
            List<String> known = tools.names(tenant.name());
            model.addAttribute("suggestions", suggestions(form.names(), known));
            List<String> matches = known.stream()
                    .filter(name -> pattern.matches(name) == Truth.TRUE)
                    .toList();
            model.addAttribute("matches", matches.stream().limit(MAX_SHOWN).toList())
                    .addAttribute("more", matches.size() - MAX_SHOWN);
        }
        return "policies/pattern-check";
    }

    @PostMapping("/ui/policies/slips")
    String slips(@RequestParam String path, @RequestParam Map<String, String> fields, Model model) {
        model.addAttribute("form", PolicyForm.read(new Submitted(fields))).addAttribute("path", path);
        return "policies/slips";
    }

    /** Known names that complete the last one typed, each with what the field then holds. */
    private static Map<String, String> suggestions(String typed, List<String> known) {
        if (typed.isBlank()) return Map.of();
        String before = typed.substring(0, typed.lastIndexOf(',') + 1);
        String part = typed.substring(before.length()).strip().toLowerCase(Locale.ROOT);
        Set<String> taken = Stream.of(typed.split(",", -1))
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .collect(Collectors.toCollection(HashSet::new));
        Map<String, String> suggestions = new LinkedHashMap<>();
        for (String name : known) {
            String lower = name.toLowerCase(Locale.ROOT);
            // A comma or a star in a name would make it a wider pattern.
            if (lower.contains(part) && !name.contains(",") && !name.contains("*") && taken.add(lower))
                suggestions.put(name, before.isEmpty() ? name : before + " " + name);
            if (suggestions.size() == MAX_SUGGESTED) break;
        }
        return suggestions;
    }
}
