package dev.toolgate.wire.xml;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the text of one call as these clients do: by searching for tags, with values as raw text. */
public final class XmlCall {
    private static final int MAX_TAGS = 200;
    private static final Pattern HEAD = Pattern.compile("<([\\w.:-]+)([^<>]*)>");
    private static final Pattern NAME = Pattern.compile("\\bname\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|([\\w.-]+))");
    private static final Pattern CHILD =
            Pattern.compile("<([A-Za-z_][\\w.-]{0,127}+)>|<((?:\\w{1,16}:)?parameter)(\\s[^<>]{0,300}+)>");
    private static final Pattern KNOWN_TOOL = Tags.anyKnownTool();
    private static final Map<String, String> ENTITIES =
            Map.of("&lt;", "<", "&gt;", ">", "&quot;", "\"", "&#39;", "'", "&apos;", "'", "&amp;", "&");
    private static final Pattern ENTITY = Pattern.compile(String.join("|", ENTITIES.keySet()));

    private XmlCall() {}

    /** The call, then whatever else a client could run for it: a tool in a tag that it does not know. */
    public static List<ToolCall> readings(String source) {
        Set<ToolCall> readings = new LinkedHashSet<>();
        read(source, readings);
        if (Tags.isCommonTool(tagOf(source))) return List.copyOf(readings);
        List<MatchResult> inner = KNOWN_TOOL
                .matcher(source)
                .region(1, source.length())
                .results()
                .limit(17)
                .toList();
        if (inner.size() > 16) readings.add(new ToolCall(Tool.UNKNOWN, Arguments.unknown("")));
        for (MatchResult tag : inner) {
            String closing = "</" + requireNonNullElse(tag.group(1), tag.group(2)) + ">";
            int end = source.indexOf(closing, tag.end());
            read(source.substring(tag.start(), end < 0 ? source.length() : end + closing.length()), readings);
        }
        return List.copyOf(readings);
    }

    private static String tagOf(String source) {
        Matcher head = HEAD.matcher(source);
        return head.lookingAt() ? head.group(1) : "";
    }

    private static void read(String source, Set<ToolCall> readings) {
        Matcher head = HEAD.matcher(source);
        if (!head.lookingAt()) return;
        String closing = "</" + head.group(1) + ">";
        String name = head.group(2).isEmpty() ? head.group(1) : nameIn(head.group(2));
        Tool tool = name.isBlank() ? Tool.UNKNOWN : Tool.function(name);
        boolean whole = source.endsWith(closing);
        ObjectNode params = whole
                ? params(
                        source.substring(head.end(), source.length() - closing.length()),
                        !head.group(2).isEmpty())
                : null;
        Arguments arguments = params == null ? Arguments.unknown(source) : new Arguments(params, null);
        readings.add(new ToolCall(tool, arguments));

        if (params == null) return;
        // Roo Code and Kilo Code undo HTML escapes in a value before they act on it.
        ObjectNode unescaped = params.deepCopy();
        params.properties().stream()
                .filter(param -> param.getValue().isTextual())
                .forEach(param -> unescaped.put(
                        param.getKey(),
                        ENTITY.matcher(param.getValue().textValue())
                                .replaceAll(entity -> requireNonNull(ENTITIES.get(entity.group())))));
        readings.add(new ToolCall(tool, new Arguments(unescaped, null)));
    }

    /**
     * A tag that a client does not know hides nothing from it, so the search goes on inside. Null with too many tags, or
     * with a param left open: a client then reads on past the call's closing tag.
     */
    private static @Nullable ObjectNode params(String body, boolean invoke) {
        ObjectNode params = Json.object();
        Matcher child = CHILD.matcher(body);
        int argsEnd = -1;
        for (int at = 0, tags = 0; child.find(at); tags++) {
            if (tags == MAX_TAGS) return null;
            boolean named = child.group(1) == null;
            String name = named ? nameIn(child.group(3)) : child.group(1);
            String closing = "</" + (named ? child.group(2) : name) + ">";
            boolean raw = named || Tags.isKnownParam(name);
            int end = body.indexOf(closing, child.end());
            if (end < 0 && raw) return null;
            boolean opaque = named ? invoke : Tags.isCommonParam(name);
            at = opaque ? end : child.end();
            if (name.equals("args")) argsEnd = end;
            if (end < 0) continue;
            // A file's content may hold its own closing tag, and then runs to the last one.
            int valueEnd = name.equals("content") && !named ? body.lastIndexOf(closing) : end;
            JsonNode value =
                    TextNode.valueOf(body.substring(child.end(), valueEnd).strip());
            JsonNode earlier = params.putIfAbsent(name, value);
            if (earlier == null) continue;
            // Roo Code lists several files inside args. Anywhere else, clients differ on which of two values counts.
            if (raw && child.start() > argsEnd) params.set(name, Arguments.UNKNOWN_VALUE);
            else
                params.set(
                        name,
                        (earlier instanceof ArrayNode list ? list : Json.array().add(earlier)).add(value));
        }
        return params;
    }

    private static String nameIn(String attributes) {
        Matcher name = NAME.matcher(attributes);
        return name.find()
                ? Stream.of(1, 2, 3)
                        .map(name::group)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElseThrow()
                : "";
    }
}
