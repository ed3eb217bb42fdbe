package dev.toolgate.app.web;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** A message at the top of the page that a redirect leads to. It waits in the stored session. */
public record Flash(String tone, String text) implements Serializable {
    public static void success(RedirectAttributes redirect, String text) {
        saved(redirect, text, List.of());
    }

    /** A success, unless the save came with warnings, which then follow the text. */
    public static void saved(RedirectAttributes redirect, String text, List<?> warnings) {
        String all = text + warnings.stream().map(warning -> " " + warning).collect(joining());
        redirect.addFlashAttribute("flash", new Flash(warnings.isEmpty() ? "success" : "warning", all));
    }
}
