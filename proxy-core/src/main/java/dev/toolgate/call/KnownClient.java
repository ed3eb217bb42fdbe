package dev.toolgate.call;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.DataFile;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A client of {@code catalog.yaml}.
 *
 * @param xmlNames the words by which its name or User-Agent shows that it may write calls as XML
 * @param needs the tool without which it cannot work at all
 */
public record KnownClient(
        String name,
        Pattern userAgent,
        List<String> xmlNames,
        JsonNode calls,
        @Nullable Tool needs) {
    public static final List<KnownClient> ALL = Catalog.FILE
            .path("clients")
            .valueStream()
            .map(json -> new KnownClient(
                    json.path("name").asText(),
                    Pattern.compile(json.path("user_agent").asText(), Pattern.CASE_INSENSITIVE),
                    DataFile.words(json, "xml"),
                    json.path("calls"),
                    json.has("needs")
                            ? new Tool(
                                    json.at("/needs/tool").asText(),
                                    null,
                                    json.at("/needs/type").asText())
                            : null))
            .toList();

    /** The headers that name a conversation, the first that is there winning. */
    public static final List<String> SESSION_HEADERS = DataFile.words(Catalog.FILE.path("headers"), "session");

    /** Those that name one agent within it, where that differs. */
    public static final List<String> THREAD_HEADERS = DataFile.words(Catalog.FILE.path("headers"), "thread");

    /** Those with which a subagent names the one that started it. */
    public static final List<String> PARENT_HEADERS = DataFile.words(Catalog.FILE.path("headers"), "parent");

    private static final List<List<String>> PREAMBLES = Catalog.FILE
            .path("preambles")
            .valueStream()
            .map(pair -> pair.valueStream().map(JsonNode::asText).toList())
            .toList();

    /** A user's message without what clients put at its start. */
    public static String withoutPreamble(String message) {
        String text = message.strip();
        for (List<String> pair : PREAMBLES) {
            int end = text.startsWith(pair.get(0)) ? text.lastIndexOf(pair.get(1)) : -1;
            if (end >= 0) text = text.substring(end + pair.get(1).length()).strip();
        }
        return text;
    }

    /** The name of the client with this User-Agent; "" for one that is not known. */
    public static String named(String userAgent) {
        if (userAgent.isEmpty()) return "";
        for (KnownClient client : ALL) {
            if (client.userAgent.matcher(userAgent).lookingAt()) return client.name;
        }
        return "";
    }

    public static boolean mayWriteXml(String names) {
        String lower = names.toLowerCase(Locale.ROOT);
        return ALL.stream().flatMap(client -> client.xmlNames.stream()).anyMatch(lower::contains);
    }

    /** How it would run this command, or read or write this path; null if it has no such tool. */
    public @Nullable ToolCall spell(ToolKind kind, String value) {
        String quoted = TextNode.valueOf(value).toString();
        return calls.path(kind.name().toLowerCase(Locale.ROOT))
                .propertyStream()
                .map(tool -> new ToolCall(
                        Tool.function(tool.getKey()),
                        Arguments.parse(
                                tool.getValue().toString().replace("$", quoted.substring(1, quoted.length() - 1)))))
                .findFirst()
                .orElse(null);
    }
}
