package dev.toolgate.app.document;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.check.Warning;
import dev.toolgate.provider.Auth;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A node at its place in the document. A reader is a function of a Value that throws IllegalArgumentException, with
 * words for the operator, to refuse it; the fault is noted with this place, and reading goes on with the next value.
 */
record Value(DocumentNode node, int line, String path, DocumentFindings findings) {
    private static final int MAX_TEXT = 100_000;
    private static final int MAX_NAME = 200;
    private static final int MAX_DIGITS = 100;

    /** Reads a whole tree, or throws with every fault in it. */
    static <T> T readAll(DocumentNode root, DocumentFindings findings, Function<Value, T> reader) {
        T result = new Value(root, root.line(), "", findings).read(reader);
        if (result == null || !findings.clean()) throw findings.refusal();
        return result;
    }

    static String word(Enum<?> choice) {
        String word = choice.name().toLowerCase(Locale.ROOT);
        return choice instanceof Auth ? word.replace('_', '-') : word;
    }

    static String quote(String text) {
        return Warning.quote(text);
    }

    /** Null if the reader refused the value. */
    <T> @Nullable T read(Function<Value, T> reader) {
        try {
            return reader.apply(this);
        } catch (IllegalArgumentException e) {
            fault(String.valueOf(e.getMessage()));
            return null;
        }
    }

    void fault(String cause) {
        findings.fault(new Fault(line, path, cause));
    }

    void warn(String cause) {
        findings.warn(new Fault(line, path, cause));
    }

    /** For a whole item that is left out, which is said ahead of lesser warnings. */
    void warnOfLoss(String cause) {
        findings.warnFirst(new Fault(line, path, cause));
    }

    boolean isNull() {
        return node instanceof DocumentNode.Scalar scalar && scalar.kind() == DocumentNode.Kind.NULL;
    }

    /** Any scalar, as it was spelled. */
    String text() {
        if (!(node instanceof DocumentNode.Scalar scalar) || isNull()) throw expected("text");
        String text = scalar.text();
        if (text.length() > MAX_TEXT) throw new IllegalArgumentException("is longer than " + MAX_TEXT + " characters");
        if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE))
            throw new IllegalArgumentException("holds a NUL or half a character, which cannot be stored");
        return text;
    }

    String name() {
        String name = text().strip();
        if (name.isEmpty() || name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl))
            throw new IllegalArgumentException("must be one line of 1 to " + MAX_NAME + " characters");
        return name;
    }

    boolean bool() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException(quote(text()) + " is not true or false");
        };
    }

    BigDecimal number() {
        String text = text().strip();
        if (text.length() <= 4 * MAX_DIGITS && text.matches("[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,3})?")) {
            String plain = new BigDecimal(text).toPlainString();
            if (plain.length() <= MAX_DIGITS) return new BigDecimal(plain);
        }
        throw new IllegalArgumentException(quote(text) + " is not a number of at most " + MAX_DIGITS + " digits");
    }

    long whole(long least, long most) {
        BigDecimal number = number();
        if (number.stripTrailingZeros().scale() > 0
                || number.compareTo(BigDecimal.valueOf(least)) < 0
                || number.compareTo(BigDecimal.valueOf(most)) > 0)
            throw new IllegalArgumentException("must be a whole number from " + least + " to " + most);
        return number.longValue();
    }

    <E extends Enum<E>> E choice(Class<E> type) {
        return choice(List.of(type.getEnumConstants()));
    }

    <E extends Enum<E>> E choice(List<E> choices) {
        String text = text().strip();
        return choices.stream()
                .filter(choice -> word(choice).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(quote(text) + " is not one of "
                        + choices.stream().map(Value::word).collect(joining(", "))));
    }

    /** The items that the reader accepts. A lone value counts as a list of one. */
    <T> List<T> list(Function<Value, T> reader) {
        List<DocumentNode> items = node instanceof DocumentNode.Sequence sequence ? sequence.items() : List.of(node);
        List<T> read = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            String place = node instanceof DocumentNode.Sequence ? path + "[" + i + "]" : path;
            T item = new Value(items.get(i), items.get(i).line(), place, findings).read(reader);
            if (item != null) read.add(item);
        }
        return read;
    }

    /** Like {@link #list}, for items that must differ in their key. An empty key is no key. */
    <T> List<T> distinct(String what, Function<Value, T> reader, Function<T, String> keyOf) {
        Map<String, Integer> seen = new HashMap<>();
        return list(value -> {
            T item = reader.apply(value);
            String key = keyOf.apply(item);
            Integer first = key.isEmpty() ? null : seen.putIfAbsent(key, value.line);
            if (first != null) value.fault(repeated(what, key, first));
            return item;
        });
    }

    /** Reads keys with set meanings. Any that the reader does not ask for is a fault. */
    <T> T fields(Function<Fields, T> reader) {
        var fields = new Fields(this);
        T result = reader.apply(fields);
        fields.refuseTheRest();
        return result;
    }

    /** Like {@link #fields}, and notes the line of what was read. */
    <T extends Record> T placed(Function<Fields, T> reader) {
        return findings.lines().note(fields(reader), line);
    }

    /** Like {@link #fields}, for another system's file, which also holds keys that mean nothing here. */
    <T> T foreignFields(Function<Fields, T> reader) {
        return fields(fields -> {
            T result = reader.apply(fields);
            fields.skipTheUnrelated();
            return result;
        });
    }

    /** Whether this mapping, or one in this list, has any of these keys. */
    boolean mentions(List<String> keys) {
        List<DocumentNode> items = node instanceof DocumentNode.Sequence sequence ? sequence.items() : List.of(node);
        return items.stream()
                .anyMatch(item -> item instanceof DocumentNode.Mapping mapping
                        && mapping.entries().stream()
                                .anyMatch(entry -> keys.contains(entry.key().text())));
    }

    /** Other text at the same place. */
    Value respelled(String text) {
        return new Value(new DocumentNode.Scalar(line, DocumentNode.Kind.TEXT, text), line, path, findings);
    }

    /** The entries under keys of the writer's choosing, in order. */
    Map<String, Value> entries() {
        if (!(node instanceof DocumentNode.Mapping mapping)) throw expected("keys with values");
        Map<String, Value> entries = new LinkedHashMap<>();
        for (DocumentNode.Entry entry : mapping.entries()) {
            int at = entry.key().line();
            String key = new Value(
                            new DocumentNode.Scalar(
                                    at, DocumentNode.Kind.TEXT, entry.key().text()),
                            at,
                            path,
                            findings)
                    .read(Value::text);
            if (key == null) continue;
            Value first = entries.putIfAbsent(key, new Value(entry.value(), at, pathOf(key), findings));
            if (first != null) findings.fault(new Fault(at, path, repeated("key", key, first.line)));
        }
        return entries;
    }

    String pathOf(String key) {
        String step = key.matches("[\\w-]{1,60}") ? key : quote(key);
        return path.isEmpty() ? step : path + "." + step;
    }

    /** Free-form data, such as a call's arguments. */
    JsonNode json() {
        if (node instanceof DocumentNode.Scalar scalar) {
            return switch (scalar.kind()) {
                case TEXT -> TextNode.valueOf(text());
                case NUMBER -> requireNonNull(Json.tryRead(number().toPlainString()));
                case BOOLEAN -> BooleanNode.valueOf(bool());
                case NULL -> NullNode.instance;
            };
        }
        if (node instanceof DocumentNode.Sequence) return Json.array().addAll(list(Value::json));
        ObjectNode object = Json.object();
        entries().forEach((key, value) -> object.set(key, value.read(Value::json)));
        return object;
    }

    private static String repeated(String what, String key, int firstLine) {
        return "the " + what + " " + quote(key) + " is used twice"
                + (firstLine == 0 ? "" : ", first on line " + firstLine);
    }

    private IllegalArgumentException expected(String wanted) {
        String found = node instanceof DocumentNode.Mapping
                ? "keys with values"
                : node instanceof DocumentNode.Sequence ? "a list" : isNull() ? "nothing" : "text";
        return new IllegalArgumentException("expected " + wanted + ", found " + found);
    }
}
