package dev.toolgate.app.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.document.DocumentSchema;
import dev.toolgate.app.document.Documents;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class TransferApi {
    private static final List<String> IMPORT_PARAMETERS = List.of("tenant", "replace", "dry_run");

    private final Transfer transfer;

    TransferApi(Transfer transfer) {
        this.transfer = transfer;
    }

    /** The body is taken before any parameter, or one labelled as a form, as curl does, would be read as parameters. */
    @PostMapping("/api/import")
    Transfer.Report importDocument(InputStream body, @RequestParam Map<String, String> query, Principal actor)
            throws IOException {
        // A misspelled dry_run must not import for real.
        for (String name : query.keySet()) {
            if (!IMPORT_PARAMETERS.contains(name))
                throw refusal("Unknown parameter '" + name + "'. An import takes "
                        + String.join(", ", IMPORT_PARAMETERS) + ".");
        }
        return transfer.importDocument(
                actor.getName(),
                query.getOrDefault("tenant", Tenant.DEFAULT),
                Documents.bytesOf(body),
                flag(query, "replace"),
                flag(query, "dry_run"));
    }

    @GetMapping("/api/export")
    ResponseEntity<String> export(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return ResponseEntity.ok()
                .contentType(new MediaType(MediaType.APPLICATION_YAML, UTF_8))
                .body(transfer.export(tenant));
    }

    @GetMapping("/api/schema")
    ResponseEntity<String> schema() {
        return ResponseEntity.ok()
                .contentType(new MediaType("application", "schema+json", UTF_8))
                .body(DocumentSchema.text());
    }

    private static boolean flag(Map<String, String> query, String name) {
        return switch (query.getOrDefault(name, "false").toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw refusal("The parameter '" + name + "' must be true or false.");
        };
    }

    private static ResponseStatusException refusal(String detail) {
        return new ResponseStatusException(HttpStatus.BAD_REQUEST, detail);
    }
}
