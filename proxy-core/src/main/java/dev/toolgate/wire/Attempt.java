package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the model gave in one attempt at a reply, in the format's own pieces, so that it can be sent back with a result for
 * each refused call. Providers want its reasoning and signatures back as they were.
 */
public final class Attempt {
    private static final int MAX_SIZE = 4 << 20;
    private static final int QUOTED = 2000;
    private static final String ADVICE =
            "Do not repeat it, and do not reach the same effect another way. Go on with what is allowed, or say what you need.";

    /** A block, an item or a part, and the call that it makes, if any. */
    public static final class Piece {
        private final ObjectNode start;
        private final @Nullable WireCall call;
        private final Map<String, StringBuilder> texts = new HashMap<>(0);

        private Piece(ObjectNode start, @Nullable WireCall call) {
            this.start = start;
            this.call = call;
        }

        public @Nullable WireCall call() {
            return call;
        }

        public ObjectNode json() {
            ObjectNode json = Json.object().setAll(start);
            texts.forEach((field, text) -> json.put(field, Json.text(start, field) + text));
            return json;
        }
    }

    private final Map<Integer, Piece> pieces = new TreeMap<>();
    private final List<WireCall> calls;
    private final ObjectNode about = Json.object();
    private @Nullable Frame counted;
    private long size;

    Attempt(List<WireCall> calls) {
        this.calls = calls;
    }

    /** Keeps a piece of this frame, in the place of any that had its position. */
    @SuppressWarnings("ReferenceEquality")
    public void start(Frame frame, int position, ObjectNode piece, @Nullable WireCall call) {
        if (frame != counted && call == null) size += frame.size();
        counted = frame;
        if (isWhole()) pieces.put(position, new Piece(piece.deepCopy(), call));
    }

    public void append(int position, String field, String text) {
        size += text.length();
        Piece piece = pieces.get(position);
        if (piece != null && !text.isEmpty() && isWhole())
            piece.texts.computeIfAbsent(field, absent -> new StringBuilder()).append(text);
    }

    /** Notes something of the reply as a whole, such as its id. */
    public void note(String field, JsonNode value) {
        if (!value.isMissingNode() && !value.isNull()) about.set(field, value);
    }

    /** Adds these items, if they are a list, to a list that is noted. */
    public void extend(Frame frame, String field, JsonNode items) {
        if (!(items instanceof ArrayNode list) || list.isEmpty()) return;
        size += frame.size();
        if (isWhole()) about.withArrayProperty(field).addAll(list);
    }

    public JsonNode about(String field) {
        return about.path(field);
    }

    public int count() {
        return pieces.size();
    }

    public List<Piece> pieces() {
        return List.copyOf(pieces.values());
    }

    /** False once it has outgrown its bound. It cannot be sent back then. */
    public boolean isWhole() {
        return size <= MAX_SIZE;
    }

    /** The format's own calls that were refused. */
    public List<WireCall> refused() {
        return refused(call -> call.kind() == WireCall.Kind.CLIENT);
    }

    /** A refused call's result. Calls that were written as XML have none of their own, so it tells of those too. */
    public String resultOf(WireCall call) {
        return "The call was refused by the tool gateway and did not run: " + call.refusal() + "\n"
                + describe(refused(other -> other.kind() == WireCall.Kind.XML)) + ADVICE;
    }

    /** A message on all refused calls, for where none can take a result. */
    public String notice() {
        return "[Automatic notice from the tool gateway]\n" + describe(refused(call -> true)) + ADVICE;
    }

    /** A call's arguments as a provider takes them back: it refuses any that are not an object. */
    public static JsonNode argumentsOf(WireCall call) {
        return call.readings().stream()
                .map(ToolCall::arguments)
                .limit(1)
                .filter(Arguments::readable)
                .map(Arguments::tree)
                .findFirst()
                .orElseGet(Json::object);
    }

    private List<WireCall> refused(Predicate<WireCall> wanted) {
        List<WireCall> all = calls.stream()
                .filter(call -> call.refusal() != null && wanted.test(call))
                .toList();
        List<WireCall> first = all.stream().filter(call -> !call.isEcho()).toList();
        return first.isEmpty() ? all : first;
    }

    private static String describe(List<WireCall> refused) {
        StringBuilder text = new StringBuilder();
        for (WireCall call : refused) {
            for (ToolCall reading : call.readings().stream().limit(1).toList()) {
                String arguments = reading.arguments().text();
                text.append("You called the tool ")
                        .append(reading.tool().name())
                        .append(" with ")
                        .append(arguments.length() > QUOTED ? arguments.substring(0, QUOTED) + "..." : arguments)
                        .append('\n');
            }
            text.append("The call was refused and did not run: ")
                    .append(call.refusal())
                    .append('\n');
        }
        return text.toString();
    }
}
