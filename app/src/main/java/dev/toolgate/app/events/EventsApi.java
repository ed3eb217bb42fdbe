package dev.toolgate.app.events;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.toolgate.app.events.RecordedCall.Ruling;
import dev.toolgate.event.Context;
import dev.toolgate.event.Origin;
import dev.toolgate.event.Outcome;
import dev.toolgate.json.Json;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
class EventsApi {
    private static final int MAX_LIMIT = 1_000;
    private static final List<String> PARAMETERS = Stream.concat(
                    Arrays.stream(EventFilter.Field.values()).map(EventFilter.Field::key),
                    Stream.of("outcome", "from", "to", "tenant", "before", "limit"))
            .toList();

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
            @Nullable Ruling would) {
        static Event of(RecordedCall call) {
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
                    call.would());
        }
    }

    private final EventQueries queries;

    EventsApi(EventQueries queries) {
        this.queries = queries;
    }

    @GetMapping("/api/events")
    Listing list(
            @RequestParam Map<String, String> query,
            @RequestParam(defaultValue = "default") String tenant,
            @RequestParam(required = false) @Nullable UUID before,
            @RequestParam(defaultValue = "50") int limit) {
        QueryValues.refuseUnknown(query, PARAMETERS);
        if (limit < 1) throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "limit must be 1 or more.");
        EventQueries.Page page = queries.page(EventFilter.of(tenant, query), before, Math.min(limit, MAX_LIMIT));
        return new Listing(page.calls().stream().map(Event::of).toList(), page.next());
    }
}
