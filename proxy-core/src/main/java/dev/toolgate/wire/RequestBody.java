package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.json.Json;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A request's JSON. One pass checks it and notes where each field lies; only a field that is asked for becomes a tree,
 * and only one that was changed is written anew. Nearly all of an agent's request is history that nobody here reads.
 */
public final class RequestBody {
    /** A range of the original bytes. */
    public record Span(int from, int to) {}

    /**
     * An object in a top-level list, such as a message, with the two keys that tell its kind.
     *
     * @param mayDefine whether the key {@code definition} may lie somewhere inside
     */
    public record Item(String type, String role, boolean mayDefine, Span span) {
        public boolean isFromModel() {
            return role.equals("assistant") || role.equals("model") || type.endsWith("_call");
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Patch(Span span, byte[] json) {}

    /** Inside these a repeated key is the provider's business: Toolgate does not read them. */
    private static final Set<String> UNREAD =
            Set.of("parameters", "input_schema", "parametersJsonSchema", "input", "args", "response");

    private static final class Field {
        @Nullable
        Span span;

        List<Item> items = List.of();

        @Nullable
        JsonNode tree;
    }

    private final byte[] bytes;
    private final Map<String, Field> fields = new LinkedHashMap<>();
    /** By where each begins. */
    private final NavigableMap<Integer, Patch> patches = new TreeMap<>();

    private boolean changed;

    /** Fails with a 400 unless the bytes are one JSON object whose keys all differ. */
    public RequestBody(byte[] bytes) {
        this.bytes = bytes;
        try {
            new JsonOutline(bytes).read(this::note);
        } catch (JsonOutline.Malformed e) {
            throw Reason.BAD_REQUEST.because("The request " + e.getMessage());
        }
    }

    private void note(String name, Span span, List<Item> items) {
        Field field = new Field();
        field.span = span;
        field.items = items;
        if (fields.put(name, field) != null)
            throw Reason.BAD_REQUEST.because("The request repeats the key '" + name + "'");
    }

    public boolean has(String name) {
        return fields.containsKey(name);
    }

    /** The field's value, or a missing node. After changing it in place, call {@link #touch}. */
    public JsonNode get(String name) {
        Field field = fields.get(name);
        if (field == null) return MissingNode.getInstance();
        if (field.tree == null) {
            field.tree = read(requireNonNull(field.span));
            if (Json.repeatsKey(field.tree, UNREAD))
                throw Reason.BAD_REQUEST.because("The request repeats a key inside '" + name + "'");
        }
        return field.tree;
    }

    /** The field as a list, made if it is absent, and marked as changed. */
    public ArrayNode editList(String name) {
        JsonNode value = get(name);
        ArrayNode list = value instanceof ArrayNode array ? array : Json.array().addAll(Json.objects(value));
        set(name, list);
        return list;
    }

    public void touch(String name) {
        if (has(name)) set(name, get(name));
    }

    public void set(String name, JsonNode value) {
        Field field = fields.computeIfAbsent(name, absent -> new Field());
        field.tree = value;
        field.span = null;
        changed = true;
    }

    /** Puts this JSON in the place of one item of an unchanged field, or of all of it, without reading the rest. */
    public void replace(String name, Span span, byte[] json) {
        requireNonNull(fields.get(name)).tree = null;
        patches.put(span.from(), new Patch(span, json));
        changed = true;
    }

    public void remove(String... names) {
        for (String name : names) changed |= fields.remove(name) != null;
    }

    /** Removes the unwanted items of a list, and the field with the last of them. Says whether any went. */
    public boolean removeIf(String name, Predicate<JsonNode> unwanted) {
        JsonNode list = get(name);
        if (!list.isArray() || !Json.removeIf(list, unwanted)) return false;
        if (list.isEmpty()) remove(name);
        else touch(name);
        return true;
    }

    /** The objects of a list, as the client sent it. */
    public List<Item> items(String name) {
        Field field = fields.get(name);
        return field == null ? List.of() : field.items;
    }

    /** Where those of these fields lie that are present and unchanged. */
    public List<Span> spans(String... names) {
        List<Span> spans = new ArrayList<>(names.length);
        for (String name : names) {
            Field field = fields.get(name);
            if (field != null && field.span != null) spans.add(field.span);
        }
        return spans;
    }

    /** A quick look, to save reading a long field that cannot hold this ASCII word. */
    public boolean mayHold(String name, String word) {
        Field field = fields.get(name);
        if (field == null) return false;
        return field.span == null
                || new String(bytes, field.span.from(), field.span.to() - field.span.from(), ISO_8859_1).contains(word);
    }

    public JsonNode read(Span span) {
        if (!patchesIn(span).isEmpty()) {
            var patched = new ByteArrayOutputStream(span.to() - span.from());
            write(span, patched::write);
            return requireNonNull(Json.tryRead(patched.toByteArray()));
        }
        if (isPlainText(span))
            return TextNode.valueOf(new String(bytes, span.from() + 1, span.to() - span.from() - 2, ISO_8859_1));
        JsonNode value = Json.tryRead(bytes, span.from(), span.to());
        if (value == null) throw Reason.BAD_REQUEST.because("The request is not JSON near byte " + span.from());
        return value;
    }

    /** An ASCII string without escapes, as a model's name is, needs no parser. */
    private boolean isPlainText(Span span) {
        if (bytes[span.from()] != '"') return false;
        for (int i = span.from(); i < span.to(); i++) {
            if (bytes[i] == '\\' || bytes[i] < 0) return false;
        }
        return true;
    }

    /** As the client sent it. */
    public ByteBuffer view(Span span) {
        return ByteBuffer.wrap(bytes, span.from(), span.to() - span.from());
    }

    /** The client's own bytes, unless something was changed. */
    public byte[] toBytes() {
        if (!changed) return bytes;
        List<ByteBuffer> pieces = new ArrayList<>();
        Sink out = (from, offset, length) -> pieces.add(ByteBuffer.wrap(from, offset, length));
        fields.forEach((name, field) -> {
            out.write(new byte[] {(byte) (pieces.isEmpty() ? '{' : ',')});
            out.write(Json.bytes(TextNode.valueOf(name)));
            out.write(new byte[] {':'});
            if (field.span != null) write(field.span, out);
            else out.write(Json.bytes(requireNonNull(field.tree)));
        });
        out.write((pieces.isEmpty() ? "{}" : "}").getBytes(ISO_8859_1));
        // A history is long, so it is copied once, into an array of just its size.
        ByteBuffer whole = ByteBuffer.allocate(
                pieces.stream().mapToInt(ByteBuffer::remaining).sum());
        pieces.forEach(whole::put);
        return whole.array();
    }

    private interface Sink {
        void write(byte[] from, int offset, int length);

        default void write(byte[] all) {
            write(all, 0, all.length);
        }
    }

    private void write(Span span, Sink out) {
        int done = span.from();
        for (Patch patch : patchesIn(span)) {
            out.write(bytes, done, patch.span().from() - done);
            out.write(patch.json());
            done = patch.span().to();
        }
        out.write(bytes, done, span.to() - done);
    }

    private Collection<Patch> patchesIn(Span span) {
        return patches.isEmpty()
                ? List.of()
                : patches.subMap(span.from(), span.to()).values();
    }
}
