package dev.toolgate.app.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** A small JSON body whose values are all text, whatever its {@code Content-Type}. No error repeats any of it. */
record TextFields(JsonNode object) {
    private static final int MAX_BYTES = 8 << 10;

    /** Anything but an object with exactly these keys is a 400. */
    static TextFields read(InputStream body, String... keys) throws IOException {
        JsonNode json = Json.tryRead(new String(body.readNBytes(MAX_BYTES), UTF_8));
        if (json != null
                && json.size() == keys.length
                && Stream.of(keys).allMatch(key -> json.path(key).isTextual())) return new TextFields(json);
        throw new ResponseStatusException(
                HttpStatus.BAD_REQUEST,
                "The body must be a JSON object with text for '" + String.join("' and '", keys)
                        + "', and nothing else.");
    }

    String get(String key) {
        return object.path(key).asText();
    }

    @Override
    public String toString() {
        return "a request's body";
    }
}
