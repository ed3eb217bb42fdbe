package dev.toolgate.app.workbench.review;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.RecordedCall.Ruling;
import dev.toolgate.app.verifier.verifications.RecordedVerification;
import dev.toolgate.app.web.query.QueryValues;
import dev.toolgate.json.Json;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/api/events")
class EventsApi {
    private static final int MAX_LIMIT = 1_000;
    /** A client can wait longer than a page can, so one request may scan this many times. */
    private static final int MAX_SCANS = 40;

    record Group(long count, Instant first, Event newest) {}

    record Groups(List<Group> data, @Nullable UUID next) {}

    record Step(@Nullable Event call, @Nullable RecordedVerification verification) {}

    record Steps(List<Step> data, @Nullable UUID next) {}

    record Marking(Mark.@Nullable Kind kind, @Nullable String note) {}

    record Listing(List<Event> data, @Nullable UUID next) {}

    /** {@code arguments} is an object, or the text where that is cut or unreadable. */
    record Event(
            UUID id,
            Instant time,
            Outcome outcome,
            @JsonUnwrapped Context context,
            Origin origin,
            String tool,
            @Nullable String namespace,
            String toolType,
            Object arguments,
            boolean argumentsReadable,
            boolean argumentsCut,
            boolean argumentsMasked,
            @JsonUnwrapped Ruling decision,
            @Nullable Ruling would,
            @Nullable Mark mark) {
        static Event of(RecordedCall call, @Nullable Mark mark) {
            boolean json = call.argumentsReadable() && !call.argumentsCut() && Json.tryRead(call.arguments()) != null;
            return new Event(
                    call.id(),
                    call.time(),
                    call.outcome(),
                    call.context(),
                    call.origin(),
                    call.tool().name(),
                    call.tool().namespace(),
                    call.tool().type(),
                    json ? new RawValue(call.arguments()) : call.arguments(),
                    call.argumentsReadable(),
                    call.argumentsCut(),
                    call.argumentsMasked(),
                    call.decision(),
                    call.would(),
                    mark);
        }
    }

    private final EventQueries queries;
    private final CallMarks marks;
    private final Timelines timelines;
    private final CallExport export;

    EventsApi(EventQueries queries, CallMarks marks, Timelines timelines, CallExport export) {
        this.queries = queries;
        this.marks = marks;
        this.timelines = timelines;
        this.export = export;
    }

    @GetMapping
    Listing list(
            @RequestParam MultiValueMap<String, String> query,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestParam(defaultValue = "50") int limit) {
        EventFilter filter = filter(query, "before", "limit");
        if (limit < 1) throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "limit must be 1 or more.");
        int wanted = Math.min(limit, MAX_LIMIT);
        List<RecordedCall> calls = new ArrayList<>();
        UUID next = before;
        for (int scan = 0; scan < MAX_SCANS && calls.size() < wanted; scan++) {
            EventQueries.Page page = queries.page(filter, next, wanted - calls.size());
            calls.addAll(page.calls());
            next = page.next();
            if (next == null) break;
        }
        Map<UUID, Mark> marked = marks.on(calls);
        return new Listing(
                calls.stream()
                        .map(call -> Event.of(call, marked.get(call.id())))
                        .toList(),
                next);
    }

    @GetMapping("/groups")
    Groups groups(
            @RequestParam MultiValueMap<String, String> query, @RequestParam(required = false) @Nullable UUID before) {
        EventQueries.Groups found = queries.groups(filter(query, "before"), before);
        Map<UUID, Mark> marked =
                marks.on(found.groups().stream().map(EventQueries.Group::newest).toList());
        return new Groups(
                found.groups().stream()
                        .map(group -> new Group(
                                group.count(),
                                group.first(),
                                Event.of(
                                        group.newest(),
                                        marked.get(group.newest().id()))))
                        .toList(),
                found.next());
    }

    @GetMapping("/export")
    void export(
            @RequestParam MultiValueMap<String, String> query,
            @RequestParam(defaultValue = "jsonl") String format,
            HttpServletResponse response)
            throws IOException {
        export.send(filter(query, "format"), format, response);
    }

    @GetMapping("/timeline")
    Steps timeline(
            @RequestParam String conversation,
            @RequestParam(defaultValue = "default") String tenant,
            @RequestParam(required = false) @Nullable UUID before) {
        Timelines.Timeline timeline = timelines.of(tenant, conversation, "", before);
        Map<UUID, Mark> marked = marks.on(timeline.calls());
        return new Steps(
                timeline.entries().stream()
                        .map(entry -> new Step(
                                entry.call() == null ? null : Event.of(entry.call(), marked.get(entry.id())),
                                entry.verification()))
                        .toList(),
                timeline.next());
    }

    @GetMapping("/{id}")
    Event one(@PathVariable UUID id, @RequestParam(defaultValue = "default") String tenant) {
        RecordedCall call = queries.get(tenant, id);
        return Event.of(call, marks.on(call));
    }

    @PutMapping("/{id}/mark")
    Event mark(
            @PathVariable UUID id,
            @RequestBody Marking marking,
            @RequestParam(defaultValue = "default") String tenant,
            Principal caller) {
        if (marking.kind() == null) throw QueryValues.invalid("kind", "", "rightly_blocked or false_alarm");
        marks.set(queries.get(tenant, id), marking.kind(), requireNonNullElse(marking.note(), ""), caller.getName());
        return one(id, tenant);
    }

    @DeleteMapping("/{id}/mark")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void unmark(@PathVariable UUID id, @RequestParam(defaultValue = "default") String tenant) {
        marks.clear(queries.get(tenant, id));
    }

    private static EventFilter filter(MultiValueMap<String, String> parameters, String... others) {
        Map<String, String> query = QueryValues.joined(parameters);
        QueryValues.refuseUnknown(
                query,
                Stream.of(EventFilter.KEYS, List.of("tenant"), List.of(others))
                        .flatMap(List::stream)
                        .toList());
        String tenant = query.getOrDefault("tenant", "");
        return EventFilter.of(tenant.isEmpty() ? "default" : tenant, query);
    }
}
