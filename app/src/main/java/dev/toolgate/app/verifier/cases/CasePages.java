package dev.toolgate.app.verifier.cases;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.verifier.verifications.RecordedVerification;
import dev.toolgate.app.verifier.verifications.VerificationQueries;
import dev.toolgate.app.web.Choice;
import dev.toolgate.app.web.CurrentTenant;
import dev.toolgate.app.web.FieldErrors;
import dev.toolgate.app.web.Flash;
import dev.toolgate.app.web.Submitted;
import dev.toolgate.spi.Verification;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/ui/verifier/cases")
class CasePages {
    private static final String LIST = "redirect:/ui/verifier/cases";

    private final Cases cases;
    private final VerificationQueries verifications;
    private final CurrentTenant tenant;

    CasePages(Cases cases, VerificationQueries verifications, CurrentTenant tenant) {
        this.cases = cases;
        this.verifications = verifications;
        this.tenant = tenant;
    }

    @GetMapping
    String list(Model model) {
        return page(Submitted.NOTHING, new FieldErrors(), model);
    }

    @PostMapping
    String add(@RequestParam Map<String, String> fields, Principal operator, Model model, RedirectAttributes redirect) {
        var form = new Submitted(fields);
        var errors = new FieldErrors();
        var given = new VerifierCase.Given(
                form.text("expect"),
                form.text("title"),
                form.text("conversation"),
                form.text("completion"),
                null,
                null,
                false);
        if (errors.read("completion", () -> cases.keep(operator.getName(), tenant.name(), given)) == null)
            return page(form, errors, model);
        Flash.success(redirect, "Kept the case.");
        return LIST;
    }

    @GetMapping("/{id}")
    String one(@PathVariable UUID id, Model model) {
        model.addAttribute("kept", get(id));
        return "cases/one";
    }

    @PostMapping("/{id}")
    String label(@PathVariable UUID id, @RequestParam String expect, Principal operator) {
        VerifierCase kept = get(id);
        cases.keep(
                operator.getName(),
                tenant.name(),
                new VerifierCase.Given(expect, null, kept.conversation(), kept.completion(), null, null, false));
        return LIST + "/{id}";
    }

    @PostMapping("/{id}/delete")
    String delete(@PathVariable UUID id, RedirectAttributes redirect) {
        cases.delete(tenant.name(), id);
        Flash.success(redirect, "Deleted the case.");
        return LIST;
    }

    @PostMapping("/starter")
    String starter(Principal operator, RedirectAttributes redirect) {
        return take(CaseFiles::starter, operator, redirect);
    }

    @PostMapping(path = "/import", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    String importLines(@RequestParam MultipartFile file, Principal operator, RedirectAttributes redirect)
            throws IOException {
        byte[] bytes = file.getBytes();
        return take(() -> CaseFiles.read(bytes), operator, redirect);
    }

    @GetMapping("/export")
    ResponseEntity<String> export() {
        return CaseFiles.download(cases.list(tenant.name()));
    }

    /** The card on a verification's page. An operator's mark on it says which verdict it deserves. */
    @GetMapping("/of/{verification}")
    String offer(@PathVariable UUID verification, Model model) {
        RecordedVerification check = verifications.get(tenant.name(), verification);
        Verification.Texts texts = check.texts();
        Boolean helpful = check.helpful();
        boolean steered = texts != null && !texts.note().isEmpty();
        boolean judged = steered || check.outcome() == Verification.Result.PASSED;
        model.addAttribute("verification", verification)
                .addAttribute(
                        "kept",
                        texts == null
                                ? null
                                : cases.find(tenant.name(), texts.conversation(), texts.original())
                                        .orElse(null))
                .addAttribute("suggested", helpful == null || !judged ? "" : helpful == steered ? "steer" : "pass");
        return "cases/offer";
    }

    @PostMapping("/of/{verification}")
    String keep(@PathVariable UUID verification, @RequestParam String expect, Principal operator, Model model) {
        var errors = new FieldErrors();
        errors.read(
                "case",
                () -> cases.keep(
                        operator.getName(),
                        tenant.name(),
                        new VerifierCase.Given(expect, null, null, null, null, verification, false)));
        model.addAttribute("refusal", errors.at("case"));
        return offer(verification, model);
    }

    private String take(Supplier<List<VerifierCase.Given>> file, Principal operator, RedirectAttributes redirect) {
        try {
            List<VerifierCase.Given> all = file.get();
            int added = cases.keepAll(operator.getName(), tenant.name(), all);
            Flash.success(
                    redirect,
                    "Added " + added + (added == 1 ? " case." : " cases.")
                            + (added < all.size() ? " Already kept: " + (all.size() - added) + "." : ""));
        } catch (ResponseStatusException e) {
            redirect.addFlashAttribute("flash", new Flash("danger", String.valueOf(e.getReason())));
        } catch (InvalidDocumentException e) {
            redirect.addFlashAttribute("flash", new Flash("danger", "No case was imported: " + e.getMessage()));
        }
        return LIST;
    }

    private VerifierCase get(UUID id) {
        return cases.find(tenant.name(), id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No case has this id."));
    }

    private String page(Submitted form, FieldErrors errors, Model model) {
        model.addAttribute("cases", cases.list(tenant.name()))
                .addAttribute("form", form)
                .addAttribute("errors", errors)
                .addAttribute("maxBytes", Documents.MAX_BYTES)
                .addAttribute(
                        "verdicts",
                        List.of(new Choice("steer", "It should be steered"), new Choice("pass", "It should pass")));
        return "cases/list";
    }
}
