package dev.toolgate.testing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a test speaks one wire format: as a client, as the model, and through the provider's own SDK. */
public abstract class Dialect {

    public static final String MODEL = "test-model";
    public static final String PROMPT = "Tidy up.";

    /** What every scripted reply reports. */
    public static final int OUTPUT_TOKENS = 7;

    /** A signature that the provider binds to the request that it answers, as Claude does. */
    public static final String SIGNATURE = ProviderRules.SIGNATURE;

    static final AtomicInteger SERIAL = new AtomicInteger();

    public abstract String path(boolean stream);

    public abstract ObjectNode request(boolean stream, String... tools);

    /** The names of the tools that a request declares. */
    public List<String> declared(JsonNode request) {
        return request.path("tools").findValuesAsText("name");
    }

    /** A reply with this text, if any, and then these calls. A stream has each call's arguments in small fragments. */
    public abstract Answer reply(boolean stream, String text, Call... calls);

    /** Sends a request to this base URL with the provider's SDK, and gives what it read. */
    public abstract Heard ask(String url, boolean stream);

    /** A reply with what its framing has encoded made plain, so that a test can search it. */
    public String legible(String reply) {
        return reply;
    }

    /** Parses JSON written with single quotes. Each %s takes the JSON of an argument. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static ObjectNode json(String template, Object... values) {
        Object[] written = Stream.of(values)
                .map(value -> new ObjectMapper().valueToTree(value))
                .toArray();
        return (ObjectNode)
                requireNonNull(Json.tryRead(template.replace('\'', '"').formatted(written)), template);
    }

    public static String event(JsonNode json) {
        return (json.has("type") ? "event: " + json.get("type").asText() + "\n" : "") + "data: " + json + "\n\n";
    }

    static List<String> fragments(String text) {
        return Pattern.compile("(?s).{1,6}")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    @Override
    public String toString() {
        return getClass().getSimpleName().replace("Dialect", "");
    }
}
