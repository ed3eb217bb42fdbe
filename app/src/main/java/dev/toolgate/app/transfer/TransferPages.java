package dev.toolgate.app.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.Fault;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.launch.secrets.Fingerprint;
import dev.toolgate.app.web.CurrentTenant;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;

/**
 * The import and export page. A document may hold keys, so it stays in the browser's form between the preview and the
 * confirmation: it is sent twice, and is neither kept in the session nor sent back.
 */
@Controller
@RequestMapping("/ui/transfer")
class TransferPages {
    private static final String OUTCOME = "transfer/outcome";

    private final Transfer transfer;
    private final CurrentTenant tenant;

    TransferPages(Transfer transfer, CurrentTenant tenant) {
        this.transfer = transfer;
        this.tenant = tenant;
    }

    @GetMapping
    String page(Model model) {
        model.addAttribute("maxBytes", Documents.MAX_BYTES);
        return "transfer/page";
    }

    /** @param confirmed the fingerprint of the preview that the operator agreed to */
    @PostMapping
    String importDocument(
            @RequestParam(defaultValue = "false") boolean upload,
            @RequestParam(defaultValue = "") String text,
            @RequestParam(required = false) @Nullable MultipartFile file,
            @RequestParam(defaultValue = "false") boolean replace,
            @RequestParam(required = false) @Nullable String confirmed,
            Principal operator,
            Model model)
            throws IOException {
        byte[] bytes = upload && file != null ? file.getBytes() : text.getBytes(UTF_8);
        if (upload ? file == null || file.isEmpty() : text.isBlank()) {
            model.addAttribute("missing", upload ? "Choose a file that is not empty." : "Paste a document first.");
            return OUTCOME;
        }
        try {
            Transfer.Report report = transfer.importDocument(operator.getName(), tenant.name(), bytes, replace, true);
            String preview = Fingerprint.of(
                    (Fingerprint.of(bytes) + tenant.name() + replace + report.changes()).getBytes(UTF_8));
            boolean agreed = preview.equals(confirmed);
            if (agreed) report = transfer.importDocument(operator.getName(), tenant.name(), bytes, replace, false);
            model.addAttribute("report", report)
                    .addAttribute("preview", preview)
                    .addAttribute("imported", agreed)
                    .addAttribute("outdated", confirmed != null && !agreed);
        } catch (InvalidDocumentException e) {
            model.addAttribute("faults", e.faults()).addAttribute("pasted", !upload);
        } catch (ResponseStatusException e) {
            if (e.getStatusCode() != HttpStatus.FORBIDDEN) throw e;
            model.addAttribute("faults", List.of(new Fault(0, "", String.valueOf(e.getReason()))))
                    .addAttribute("pasted", false);
        }
        return OUTCOME;
    }

    @GetMapping("/export")
    ResponseEntity<String> export() {
        return ResponseEntity.ok()
                .contentType(new MediaType(MediaType.APPLICATION_YAML, UTF_8))
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename("toolgate.yaml")
                                .build()
                                .toString())
                .body(transfer.export(tenant.name()));
    }
}
