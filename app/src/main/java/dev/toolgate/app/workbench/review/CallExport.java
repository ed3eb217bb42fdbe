package dev.toolgate.app.workbench.review;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.calls.EventFilter;
import dev.toolgate.app.calls.EventQueries;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.web.query.QueryValues;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Service;

/** Writes every call that matches as a download, a batch at a time, so that neither memory nor a connection is held. */
@Service
class CallExport {
    private static final int BATCH = 500;
    private static final List<String> COLUMNS = List.of(
            "id",
            "time",
            "outcome",
            "tool",
            "namespace",
            "tool_type",
            "arguments",
            "arguments_cut",
            "arguments_masked",
            "agent",
            "verified",
            "model",
            "surface",
            "route",
            "conversation",
            "request_id",
            "revision",
            "verdict",
            "policy",
            "rule",
            "message",
            "would/verdict",
            "would/policy",
            "would/rule",
            "mark/kind",
            "mark/note");
    /** What a spreadsheet would take for a formula. */
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|[\\p{Z}\\p{C}]*+[-=+@－＝＋＠]");

    private enum Format {
        CSV,
        JSONL
    }

    private final EventQueries events;
    private final CallMarks marks;
    private final ObjectMapper json;

    CallExport(EventQueries events, CallMarks marks, ObjectMapper json) {
        this.events = events;
        this.marks = marks;
        this.json = json;
    }

    void send(EventFilter filter, String format, HttpServletResponse response) throws IOException {
        boolean csv = QueryValues.choice(Map.of("format", format), "format", Format.values()) == Format.CSV;
        EventQueries.Page page = events.page(filter, null, BATCH);
        response.setContentType((csv ? "text/csv" : "application/x-ndjson") + ";charset=UTF-8");
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment()
                        .filename(csv ? "calls.csv" : "calls.jsonl")
                        .build()
                        .toString());
        // Unlike the response's own writer, this one throws once the client has left.
        Writer out = new java.io.OutputStreamWriter(response.getOutputStream(), UTF_8);
        if (csv) out.write(String.join(",", COLUMNS).replace('/', '_') + "\r\n");
        while (true) {
            Map<UUID, Mark> marked = marks.on(page.calls());
            for (RecordedCall call : page.calls()) {
                EventsApi.Event event = EventsApi.Event.of(call, marked.get(call.id()));
                // Arguments keep the model's own layout, in which a line break can only be white space.
                out.write(
                        csv
                                ? row(event, call)
                                : json.writeValueAsString(event)
                                                .replace('\n', ' ')
                                                .replace('\r', ' ') + "\n");
            }
            out.flush();
            if (page.next() == null) return;
            page = events.page(filter, page.next(), BATCH);
        }
    }

    private String row(EventsApi.Event event, RecordedCall call) {
        ObjectNode fields = json.valueToTree(event);
        fields.put("arguments", call.arguments());
        return COLUMNS.stream()
                .map(column -> cell(fields.at("/" + column).asText("")))
                .collect(joining(",", "", "\r\n"));
    }

    private static String cell(String text) {
        return (FORMULA.matcher(text).lookingAt() ? "\"'" : "\"") + text.replace("\"", "\"\"") + '"';
    }
}
