package dev.toolgate.app.verifier.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.document.Documents;
import dev.toolgate.json.DataFile;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.server.ResponseStatusException;

/** Cases as JSON Lines, and the starter set. */
final class CaseFiles {
    private static final List<String> TEXTS = List.of("expect", "title", "conversation", "completion", "upstream");
    private static final String MODEL_LABELLED = "model_labelled";

    private CaseFiles() {}

    static List<VerifierCase.Given> starter() {
        return DataFile.read(CaseFiles.class, "starter.yaml")
                .valueStream()
                .map(row -> given(row, true))
                .toList();
    }

    /** Other keys are passed over, so that another tool's export can be read. The first bad line is a 400. */
    static List<VerifierCase.Given> read(byte[] file) {
        List<VerifierCase.Given> cases = new ArrayList<>();
        List<String> lines = Documents.text(file).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).isBlank()) continue;
            JsonNode row = Json.tryRead(lines.get(i));
            String fault = row == null || !row.isObject() ? "it is not one JSON object" : fault(row);
            if (row == null || fault != null)
                throw new ResponseStatusException(
                        HttpStatus.BAD_REQUEST, "Line " + (i + 1) + ": " + fault + ". No case was imported.");
            cases.add(given(row, row.path(MODEL_LABELLED).asBoolean()));
        }
        if (cases.isEmpty())
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "The file has no case. Each line is one JSON object, with conversation, completion and expect.");
        return cases;
    }

    private static @Nullable String fault(JsonNode row) {
        if (Json.repeatsKey(row, Set.of())) return "it repeats a key";
        for (String key : TEXTS) {
            if (row.hasNonNull(key) && !row.get(key).isTextual()) return "'" + key + "' must be text";
        }
        if (!Set.of("pass", "steer").contains(Json.text(row, "expect"))) return "'expect' must be pass or steer";
        return Json.text(row, "completion").isBlank() ? "it has no 'completion'" : null;
    }

    private static VerifierCase.Given given(JsonNode row, boolean modelLabelled) {
        return new VerifierCase.Given(
                Json.text(row, "expect"),
                Json.text(row, "title"),
                Json.text(row, "conversation"),
                Json.text(row, "completion"),
                Json.text(row, "upstream"),
                null,
                modelLabelled);
    }

    /** Oldest first, so that a file in git grows at its end. */
    static ResponseEntity<String> download(List<VerifierCase> newestFirst) {
        var lines = new StringBuilder();
        for (int i = newestFirst.size() - 1; i >= 0; i--) {
            VerifierCase one = newestFirst.get(i);
            lines.append(Json.object()
                            .put("expect", StoredText.of(one.expect()))
                            .put("title", one.title())
                            .put("conversation", one.conversation())
                            .put("completion", one.completion())
                            .put("upstream", one.upstream())
                            .put(MODEL_LABELLED, one.modelLabelled()))
                    .append('\n');
        }
        return ResponseEntity.ok()
                .contentType(new MediaType("application", "jsonl", UTF_8))
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename("verifier-cases.jsonl")
                                .build()
                                .toString())
                .body(lines.toString());
    }
}
