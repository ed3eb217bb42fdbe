package dev.toolgate.app.transfer;

import dev.toolgate.app.configuration.Changes;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.ShieldAgentFormat;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.security.Principal;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** ShieldAgent's own route, so that a script written for it needs only a new address. */
@RestController
class ShieldAgentApi {
    private final Changes changes;
    private final ShieldAgentPolicies policies;

    ShieldAgentApi(Changes changes, ShieldAgentPolicies policies) {
        this.changes = changes;
        this.policies = policies;
    }

    /** The body is taken before any parameter, or one labelled as a form would be read as parameters. */
    @PostMapping("/policies")
    @ResponseStatus(HttpStatus.CREATED)
    Transfer.Report add(InputStream body, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant, Principal actor)
            throws IOException {
        Documents.Reading reading = ShieldAgentFormat.parse(Documents.bytesOf(body));
        var applied = changes.apply(actor.getName(), tenant, change -> {
            reading.warnings().forEach(change::warn);
            policies.add(change, reading.additions(), false);
            return reading;
        });
        return new Transfer.Report(applied.items(), applied.warnings());
    }
}
