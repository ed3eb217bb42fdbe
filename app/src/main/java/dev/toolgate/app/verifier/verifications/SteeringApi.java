package dev.toolgate.app.verifier.verifications;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.tenants.Tenants;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The verifier's present state, and the notes that wait. */
@RestController
@RequestMapping("/api/verifier")
class SteeringApi {
    private final SteeringNotes notes;
    private final VerifierStates states;
    private final Tenants tenants;

    SteeringApi(SteeringNotes notes, VerifierStates states, Tenants tenants) {
        this.notes = notes;
        this.states = states;
        this.tenants = tenants;
    }

    @GetMapping("/state")
    VerifierStates.State state(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return states.of(tenant);
    }

    @GetMapping("/notes")
    Map<String, List<SteeringNotes.Note>> list(@RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        return Map.of("data", notes.list(tenants.get(tenant).name()));
    }

    @PutMapping("/notes")
    SteeringNotes.Note leave(
            InputStream body,
            @RequestParam String agent,
            @RequestParam String conversation,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            Principal actor)
            throws IOException {
        try {
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(Documents.bytesOf(body)))
                    .toString();
            return notes.leave(actor.getName(), tenants.get(tenant).name(), agent, conversation, text);
        } catch (CharacterCodingException e) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "The note is not UTF-8 text.", e);
        }
    }

    @DeleteMapping("/notes/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void withdraw(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant) {
        if (!notes.withdraw(tenants.get(tenant).name(), id))
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, SteeringNotes.GONE);
    }
}
