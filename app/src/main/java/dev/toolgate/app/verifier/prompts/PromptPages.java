package dev.toolgate.app.verifier.prompts;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.Diff;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The editor, and a page for each version. A form's {@code base} is the version that was published when it was drawn. */
@Controller
@RequestMapping("/ui/verifier/prompts/{name}")
class PromptPages {
    private final PromptVersions versions;
    private final Publisher publisher;
    private final LastScores scores;
    private final Tenants tenants;
    private final CurrentTenant tenant;

    PromptPages(
            PromptVersions versions, Publisher publisher, LastScores scores, Tenants tenants, CurrentTenant tenant) {
        this.scores = scores;
        this.versions = versions;
        this.publisher = publisher;
        this.tenants = tenants;
        this.tenant = tenant;
    }

    @GetMapping
    String edit(@PathVariable String name, Model model) {
        PromptVersion published = published(name);
        return editor(published, published.text(), published.version(), new FieldErrors(), model);
    }

    @PostMapping
    String publish(
            @PathVariable String name,
            @RequestParam Map<String, String> fields,
            @RequestParam int base,
            @RequestParam(required = false) @Nullable Integer overwrite,
            Principal operator,
            Model model,
            RedirectAttributes redirect) {
        String draft = new Submitted(fields).text("text");
        var errors = new FieldErrors();
        if (new Submitted(fields).isEdit()) return editor(published(name), draft, base, errors, model);
        var applied = errors.read(
                "text",
                () -> publisher.publish(
                        operator.getName(),
                        tenant.name(),
                        PromptName.of(name),
                        draft,
                        requireNonNullElse(overwrite, base)));
        return applied == null ? editor(published(name), draft, base, errors, model) : done(applied, redirect);
    }

    @PostMapping("/preview")
    String preview(@PathVariable String name, @RequestParam Map<String, String> fields, Model model) {
        PromptVersion published = published(name);
        model.addAttribute("published", published)
                .addAttribute("preview", Preview.of(published, new Submitted(fields).text("text")));
        return "prompts/preview";
    }

    /** The file becomes the draft, so that it can be looked over before it is published. */
    @PostMapping(path = "/upload", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    String upload(
            @PathVariable String name,
            @RequestParam MultipartFile file,
            @RequestParam Map<String, String> fields,
            @RequestParam int base,
            Model model)
            throws IOException {
        String draft = new Submitted(fields).text("text");
        String fault;
        try {
            String text = Publisher.textOf(file.getBytes());
            // A template that lacks only its placeholder can be mended in the editor.
            fault = PromptName.VERIFIER.fault(text);
            if (fault == null) draft = text;
        } catch (InvalidDocumentException e) {
            fault = e.getMessage();
        }
        var errors = new FieldErrors();
        if (fault != null) errors.refuse("The file was not loaded. " + StringUtils.capitalize(fault));
        return editor(published(name), draft, base, errors, model);
    }

    @GetMapping("/{version}")
    String version(@PathVariable String name, @PathVariable int version, Model model) {
        PromptVersion shown = get(name, version);
        PromptVersion published = published(name);
        model.addAttribute("shown", shown)
                .addAttribute("published", published)
                .addAllAttributes(history(shown.name(), version + PromptVersions.PAGE / 2))
                .addAttribute("rollback", Diff.between(published.text(), shown.text()));
        if (version > 1)
            model.addAttribute("changed", Diff.between(get(name, version - 1).text(), shown.text()));
        return "prompts/version";
    }

    @GetMapping("/{version}/download")
    ResponseEntity<String> download(@PathVariable String name, @PathVariable int version) {
        return get(name, version).download();
    }

    @PostMapping("/{version}/rollback")
    String rollBack(
            @PathVariable String name,
            @PathVariable int version,
            @RequestParam int base,
            Principal operator,
            RedirectAttributes redirect) {
        PromptName prompt = PromptName.of(name);
        var errors = new FieldErrors();
        var applied =
                errors.read("", () -> publisher.rollBack(operator.getName(), tenant.name(), prompt, version, base));
        if (applied != null) return done(applied, redirect);
        redirect.addFlashAttribute("flash", new Flash("warning", errors.summary()));
        return "redirect:/ui/verifier/prompts/" + prompt.word() + "/" + version;
    }

    private static String done(Changes.Applied<PromptVersion> applied, RedirectAttributes redirect) {
        int version = applied.value().version();
        Flash.saved(
                redirect,
                applied.items().isEmpty()
                        ? "Version " + version + " already has this text."
                        : "Published version " + version + ". It holds from the next turn.",
                applied.warnings());
        return "redirect:/ui/verifier/prompts/" + applied.value().name().word();
    }

    private String editor(PromptVersion published, String draft, int base, FieldErrors errors, Model model) {
        model.addAttribute("published", published)
                .addAttribute("draft", draft)
                .addAttribute("base", base)
                .addAttribute("errors", errors)
                .addAttribute("preview", Preview.of(published, draft))
                .addAttribute("names", PromptName.values())
                .addAttribute("maxBytes", Documents.MAX_BYTES)
                .addAllAttributes(history(published.name(), published.version()));
        return "prompts/edit";
    }

    private Map<String, Object> history(PromptName name, int newest) {
        List<PromptVersion> history = versions.upTo(tenantId(), name, newest, PromptVersions.PAGE);
        return Map.of("history", history, "scores", scores.of(tenantId(), history));
    }

    private PromptVersion published(String name) {
        return versions.published(tenantId(), PromptName.of(name));
    }

    private PromptVersion get(String name, int version) {
        return versions.get(tenantId(), PromptName.of(name), version);
    }

    private UUID tenantId() {
        return tenants.idOf(tenant.name());
    }
}
