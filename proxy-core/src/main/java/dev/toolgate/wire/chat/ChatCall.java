package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.WireCall;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Chat call, put together from fragments that clients do not all put together alike. */
final class ChatCall extends WireCall {
    private final List<String> names = new ArrayList<>(1);
    private final StringBuilder joinedName = new StringBuilder();
    private final StringBuilder arguments = new StringBuilder();
    private final StringBuilder input = new StringBuilder();
    private final @Nullable ChatCall sharesIndexWith;
    private String id = "";
    private @Nullable JsonNode extra;
    private boolean listed;
    private boolean function;
    private boolean custom;
    private boolean followed;

    /** Its index among the calls that the client gets; for a refused call, whether its notice was given. */
    int position = -1;

    ChatCall(@Nullable ChatCall sharesIndexWith) {
        super(Kind.CLIENT);
        this.sharesIndexWith = sharesIndexWith;
        if (sharesIndexWith != null) sharesIndexWith.followed = true;
    }

    /** Takes an item of tool_calls. */
    void add(JsonNode fragment) {
        if (id.isEmpty()) id = Json.text(fragment, "id");
        listed = true;
        if (fragment.hasNonNull("extra_content")) extra = fragment.get("extra_content");
        addFunction(fragment.path("function"));
        if (fragment.path("custom").isObject()) {
            custom = true;
            addPart(fragment.get("custom"), "input", input);
        }
    }

    void addFunction(JsonNode part) {
        function |= part.isObject();
        addPart(part, "arguments", arguments);
    }

    /** Whether the fragment opens another call, though it has this one's index or none. */
    boolean isFollowedBy(JsonNode fragment) {
        boolean named = !Json.text(fragment.path("function"), "name").isEmpty()
                || !Json.text(fragment.path("custom"), "name").isEmpty();
        if (!named || names.isEmpty()) return false;
        String other = Json.text(fragment, "id");
        return other.isEmpty() ? !fragment.hasNonNull("index") : !other.equals(id);
    }

    private void addPart(JsonNode part, String field, StringBuilder into) {
        if (part.hasNonNull("name") && !part.get("name").isTextual())
            throw FrameReader.unreadable("a call's name is not text");
        String name = Json.text(part, "name");
        if (joinedName.length() < 4096) joinedName.append(name);
        if (!name.isEmpty() && !names.contains(name)) names.add(name);
        if (names.size() > 64) throw FrameReader.unreadable("a call keeps changing its name");
        JsonNode value = part.path(field);
        // Some providers send the arguments as an object; with a key repeated, that must stay unreadable.
        grow(into, Json.repeatsKey(value, Set.of()) ? value + " (a key was repeated)" : textOf(value));
    }

    private static String textOf(JsonNode value) {
        return value.isTextual() ? value.textValue() : value.isNull() ? "" : value.toString();
    }

    /** Where Gemini puts a call's signature. */
    @Nullable
    JsonNode extra() {
        return extra;
    }

    /** Adds the call to an assistant's message, and gives the beginning of the message that answers it. */
    ObjectNode replayIn(ObjectNode message) {
        ObjectNode body = Json.object().put("name", readings().get(0).tool().name());
        if (custom) body.put("input", input.toString());
        else body.put("arguments", Attempt.argumentsOf(this).toString());
        if (!listed) {
            message.set("function_call", body);
            return Json.object().put("role", "function").set("name", body.get("name"));
        }
        ArrayNode calls = message.withArrayProperty("tool_calls");
        // Nine letters or digits, as Mistral demands.
        String own = id.isEmpty() || calls.findValuesAsText("id").contains(id)
                ? "tg"
                        + HexFormat.of()
                                .toHexDigits(ThreadLocalRandom.current().nextInt())
                                .substring(1)
                : id;
        String type = custom ? "custom" : "function";
        ObjectNode call = calls.addObject().put("id", own).put("type", type).set(type, body);
        if (extra != null) call.set("extra_content", extra);
        return Json.object().put("role", "tool").put("tool_call_id", own);
    }

    /** Some providers put an empty function_call in every message. */
    boolean isBlank() {
        return names.isEmpty() && size() == 0;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public List<ToolCall> readings() {
        if (isBlank()) return List.of();
        List<ToolCall> readings = new ArrayList<>(1);
        // Some clients join the pieces of a name, and others keep the first or the last.
        Set<String> spellings = new LinkedHashSet<>(
                names.size() == 1 ? List.of() : List.of(String.join("", names), joinedName.toString()));
        spellings.addAll(names);
        Arguments parsed = Arguments.parse(arguments.toString());
        for (String name : spellings) {
            if (custom) readings.add(new ToolCall(tool(name, null, "custom"), Arguments.freeForm(input.toString())));
            if (!custom || (function && !arguments.isEmpty()))
                readings.add(new ToolCall(tool(name, null, "function"), parsed));
        }
        if (sharesIndexWith != null) addMerged(List.of(sharesIndexWith, this), readings);
        if (!followed && sharesIndexWith != null && sharesIndexWith.sharesIndexWith != null)
            addMerged(sharers(), readings);
        return readings;
    }

    /** Every call with this one's index, oldest first. */
    private Collection<ChatCall> sharers() {
        Deque<ChatCall> all = new ArrayDeque<>();
        for (ChatCall call = this; call != null; call = call.sharesIndexWith) all.push(call);
        return all;
    }

    /** A client that goes by index alone makes one call of these. That matters where the result still parses. */
    private static void addMerged(Collection<ChatCall> calls, List<ToolCall> readings) {
        Arguments merged =
                Arguments.parse(calls.stream().map(call -> call.arguments).collect(Collectors.joining()));
        if (!merged.readable()) return;
        readings.add(new ToolCall(
                Tool.function(calls.stream().map(call -> call.joinedName).collect(Collectors.joining())), merged));
        if (merged.tree().isEmpty()) return;
        calls.stream()
                .flatMap(call -> call.names.stream().limit(1))
                .distinct()
                .forEach(name -> readings.add(new ToolCall(Tool.function(name), merged)));
    }
}
