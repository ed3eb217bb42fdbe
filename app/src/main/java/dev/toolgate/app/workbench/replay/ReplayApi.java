package dev.toolgate.app.workbench.replay;

import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.document.Document;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.policy.Policy;
import dev.toolgate.snapshot.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/replay")
class ReplayApi {
    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final List<String> PARAMETERS = Stream.concat(
                    EventFilter.KEYS.stream(), Stream.of("tenant", "limit", "replace", "wait"))
            .toList();

    private final Replays replays;

    ReplayApi(Replays replays) {
        this.replays = replays;
    }

    /** The body is taken before any parameter, or one labelled as a form would be read as parameters. */
    @PostMapping
    ResponseEntity<ReplayReport> start(
            InputStream body,
            @RequestParam MultiValueMap<String, String> parameters,
            @RequestParam(defaultValue = Tenant.DEFAULT) String tenant,
            @RequestParam(defaultValue = "" + Long.MAX_VALUE) long limit,
            @RequestParam(defaultValue = "false") boolean replace,
            @RequestParam(defaultValue = "true") boolean wait)
            throws IOException, InterruptedException {
        Map<String, String> query = QueryValues.joined(parameters);
        QueryValues.refuseUnknown(query, PARAMETERS);
        if (limit < 1) throw QueryValues.invalid("limit", Long.toString(limit), "1 or more");
        Documents.Reading reading = Documents.read(Documents.bytesOf(body));
        if (!reading.additions().isEmpty())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "ShieldAgent's rules cannot be replayed. Send them as a document with 'policies'.");
        Document document = reading.document();
        Map<String, Policy> drafts = new LinkedHashMap<>();
        document.policies().forEach(policy -> drafts.put(policy.name(), policy));
        ReplayReport report = replays.start(
                        EventFilter.of(tenant, query), limit, drafts, document.defaults(), document.tools(), replace)
                .report(wait ? PATIENCE : Duration.ZERO);
        if (report.state() == ReplayReport.State.FAILED)
            throw new ResponseStatusException(
                    HttpStatus.INTERNAL_SERVER_ERROR, "The recorded calls could not be read. The log has the cause.");
        return ResponseEntity.status(report.state() == ReplayReport.State.RUNNING ? HttpStatus.ACCEPTED : HttpStatus.OK)
                .body(report);
    }

    @GetMapping("/{id}")
    ReplayReport progress(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant)
            throws InterruptedException {
        return replays.get(tenant, id).report(Duration.ZERO);
    }

    @DeleteMapping("/{id}")
    ReplayReport cancel(@PathVariable UUID id, @RequestParam(defaultValue = Tenant.DEFAULT) String tenant)
            throws InterruptedException {
        return replays.cancel(tenant, id);
    }
}
