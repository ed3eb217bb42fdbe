package dev.toolgate.app.verifier.cases;

import dev.toolgate.app.document.Documents;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import java.util.List;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/verifier/cases")
class CasesApi {
    record CaseList(List<VerifierCase> data) {}

    /** {@code added} leaves out those that were already kept. */
    record CasesTaken(int read, int added) {}

    private final Cases cases;

    CasesApi(Cases cases) {
        this.cases = cases;
    }

    @GetMapping
    CaseList list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return new CaseList(cases.list(tenant));
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    VerifierCase keep(
            @RequestBody VerifierCase.Given given,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor) {
        return cases.keep(actor.getName(), tenant, given);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        cases.delete(tenant, id);
    }

    @GetMapping("/export")
    ResponseEntity<String> export(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return CaseFiles.download(cases.list(tenant));
    }

    @PostMapping("/import")
    CasesTaken importLines(
            InputStream body, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor)
            throws IOException {
        return take(actor, tenant, CaseFiles.read(Documents.bytesOf(body)));
    }

    @PostMapping("/starter")
    CasesTaken starter(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor) {
        return take(actor, tenant, CaseFiles.starter());
    }

    private CasesTaken take(Principal actor, String tenant, List<VerifierCase.Given> all) {
        return new CasesTaken(all.size(), cases.keepAll(actor.getName(), tenant, all));
    }
}
