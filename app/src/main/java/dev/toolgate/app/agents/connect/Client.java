package dev.toolgate.app.agents.connect;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.DataFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to connect one kind of client.
 *
 * @param triedWith the version of the real client that was run with these settings; "" if they come from its documents alone, and null where that is not said
 */
public record Client(
        String name,
        String advice,
        String snippet,
        @Nullable String triedWith) {
    private static final JsonNode WAYS = DataFile.read(Client.class, "connect.yaml");

    /** A group of clients that connect alike. */
    public record Way(String value, String label) {}

    public Client(String name, String advice, String snippet) {
        this(name, advice, snippet, null);
    }

    static List<Way> ways() {
        return WAYS.propertyStream()
                .map(way -> new Way(way.getKey(), way.getValue().path("title").asText()))
                .toList();
    }

    /** "" if there is no such way. */
    static String about(String way) {
        return WAYS.path(way).path("about").asText();
    }

    static List<Client> of(String way, String proxyUrl) {
        return WAYS.path(way)
                .path("clients")
                .valueStream()
                .map(row -> new Client(
                        row.path("name").asText(),
                        row.path("advice").asText(),
                        row.path("snippet").asText().strip().replace("{url}", proxyUrl),
                        way.equals("code") ? null : row.path("tried").asText()))
                .toList();
    }
}
