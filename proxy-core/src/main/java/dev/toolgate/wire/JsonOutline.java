package dev.toolgate.wire;

import static dev.toolgate.wire.Bytes.HIGHS;
import static dev.toolgate.wire.Bytes.ONES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that bytes are one JSON object, and finds its fields and the objects of its lists, without decoding a value.
 * It crosses strings eight bytes at a time, which is why it stands in for Jackson on this one hot path.
 */
final class JsonOutline {
    interface Visitor {
        void field(String name, RequestBody.Span span, List<RequestBody.Item> items);
    }

    /** The message completes "The request ...". */
    static final class Malformed extends Exception {
        Malformed(String message) {
            super(message, null, false, false);
        }
    }

    /** A string that every message has, which is told by its bytes and so needs no copy. With its quotes, it has at most 16. */
    private record Known(String text, long low, long high, long lowMask, long highMask) {
        static Known[] all(String... texts) {
            return Stream.of(texts).map(Known::of).toArray(Known[]::new);
        }

        private static Known of(String text) {
            byte[] quoted = Arrays.copyOf(('"' + text + '"').getBytes(UTF_8), 16);
            byte[] mask = new byte[16];
            Arrays.fill(mask, 0, text.length() + 2, (byte) 0xFF);
            return new Known(
                    text, Bytes.word(quoted, 0), Bytes.word(quoted, 8), Bytes.word(mask, 0), Bytes.word(mask, 8));
        }
    }

    private static final Known[] KEYS = Known.all("role", "content", "type", "name", "description", "input_schema");
    private static final Known[] KINDS = Known.all("user", "assistant", "function", "message");
    private static final byte[] DEFINITION = "\"definition\"".getBytes(UTF_8);
    private static final int MAX_FIELDS = 10_000;
    private static final int MAX_ITEMS = 1_000_000;

    private static final boolean[] SHORT_ESCAPES = new boolean[256];

    static {
        for (char letter : "\"\\/bfnrt".toCharArray()) SHORT_ESCAPES[letter] = true;
    }

    private final byte[] in;
    private int at;
    private int itemsSeen;
    private @Nullable EscapedText escapedText;
    private boolean sawDefinition;

    JsonOutline(byte[] in) {
        this.in = in;
    }

    void read(Visitor visitor) throws Malformed {
        if (in.length > 2 && in[0] == (byte) 0xEF && in[1] == (byte) 0xBB && in[2] == (byte) 0xBF) at = 3;
        if (peek() != '{') throw new Malformed("is not a JSON object");
        int fields = 0;
        for (boolean more = open('}'); more; more = next('}')) {
            if (++fields > MAX_FIELDS) throw new Malformed("has more than " + MAX_FIELDS + " fields");
            String name = text();
            expect(':');
            boolean list = peek() == '[';
            int from = at;
            List<RequestBody.Item> items = List.of();
            if (list) items = items();
            else skip(2);
            visitor.field(name, new RequestBody.Span(from, at), items);
        }
        if (peek() != -1) throw unexpected();
    }

    private List<RequestBody.Item> items() throws Malformed {
        List<RequestBody.Item> items = new ArrayList<>();
        for (boolean more = open(']'); more; more = next(']')) {
            if (peek() == '{') items.add(item());
            else skip(3);
        }
        return items;
    }

    private RequestBody.Item item() throws Malformed {
        if (++itemsSeen > MAX_ITEMS) throw new Malformed("has more than " + MAX_ITEMS + " messages and tools");
        int from = at;
        sawDefinition = false;
        String type = null;
        String role = null;
        for (boolean more = open('}'); more; more = next('}')) {
            String name = text(KEYS);
            expect(':');
            boolean isType = name.equals("type");
            if (peek() != '"' || !(isType || name.equals("role"))) skip(4);
            else if ((isType ? type : role) != null) throw new Malformed("repeats the key '" + name + "'");
            else if (isType) type = text(KINDS);
            else role = text(KINDS);
        }
        return new RequestBody.Item(
                requireNonNullElse(type, ""),
                requireNonNullElse(role, ""),
                sawDefinition,
                new RequestBody.Span(from, at));
    }

    private String text(Known[] likely) throws Malformed {
        if (at + 16 > in.length) return text();
        long low = Bytes.word(in, at);
        long high = Bytes.word(in, at + 8);
        for (Known known : likely) {
            if ((low & known.lowMask) != known.low || (high & known.highMask) != known.high) continue;
            at += known.text.length() + 2;
            return known.text;
        }
        return text();
    }

    private void skip(int depth) throws Malformed {
        int first = peek();
        if ((first == '{' || first == '[') && depth > Json.MAX_DEPTH)
            throw new Malformed("is nested deeper than " + Json.MAX_DEPTH);
        switch (first) {
            case '"' -> value();
            case '{' -> {
                for (boolean more = open('}'); more; more = next('}')) {
                    sawDefinition |= string() || endsWithDefinition();
                    expect(':');
                    skip(depth + 1);
                }
            }
            case '[' -> {
                for (boolean more = open(']'); more; more = next(']')) skip(depth + 1);
            }
            case 't' -> word("true");
            case 'f' -> word("false");
            case 'n' -> word("null");
            default -> number();
        }
    }

    private boolean endsWithDefinition() {
        return in[at - 2] == 'n'
                && at >= DEFINITION.length
                && Arrays.equals(in, at - DEFINITION.length, at, DEFINITION, 0, DEFINITION.length);
    }

    private String text() throws Malformed {
        peek();
        int from = at;
        if (!string()) return new String(in, from + 1, at - from - 2, UTF_8);
        JsonNode decoded = Json.tryRead(in, from, at);
        if (decoded == null) throw unexpected();
        return decoded.textValue();
    }

    /** Crosses a string, and says whether it has an escape. */
    private boolean string() throws Malformed {
        expect('"');
        byte[] in = this.in;
        boolean escaped = false;
        int i = nextSpecial(in, at);

        while (i < in.length - 1 && in[i] == '\\') {
            escaped = true;
            i = nextSpecial(in, SHORT_ESCAPES[in[i + 1] & 0xFF] ? i + 2 : afterLongEscape(i + 1));
        }
        at = i;
        if (!take('"')) throw unexpected();
        return escaped;
    }

    /** Crosses a string that may be long. */
    private void value() throws Malformed {
        byte[] in = this.in;
        int i = nextSpecial(in, at + 1);
        while (i < in.length - 1 && in[i] == '\\') {
            int after = SHORT_ESCAPES[in[i + 1] & 0xFF] ? i + 2 : afterLongEscape(i + 1);
            if (escapedText == null) escapedText = new EscapedText(in);
            i = in[i + 1] == '\\' ? nextSpecial(in, after) : escapedText.nextStop(after);
        }
        at = i;
        if (!take('"')) throw unexpected();
    }

    private int afterLongEscape(int from) throws Malformed {
        at = from;
        if (!take('u')) throw unexpected();
        for (int end = at + 4; at < end; at++) {
            if (at == in.length || !HexFormat.isHexDigit(in[at])) throw unexpected();
        }
        return at;
    }

    /** The position of the next quote, backslash or control character. */
    private static int nextSpecial(byte[] in, int from) {
        int i = from;
        for (; i <= in.length - 8; i += 8) {
            long word = Bytes.word(in, i);
            long hits = (((word ^ (ONES * '"')) - ONES) | ((word ^ (ONES * '\\')) - ONES) | (word - ONES * ' '))
                    & ~word
                    & HIGHS;
            if (hits != 0) return i + (Long.numberOfTrailingZeros(hits) >>> 3);
        }
        while (i < in.length && in[i] != '"' && in[i] != '\\' && (in[i] & 0xFF) >= ' ') i++;
        return i;
    }

    private void number() throws Malformed {
        take('-');
        if (!take('0')) digits();
        if (take('.')) digits();
        if (take('e') || take('E')) {
            if (!take('+')) take('-');
            digits();
        }
    }

    private void digits() throws Malformed {
        int from = at;
        while (at < in.length && in[at] >= '0' && in[at] <= '9') at++;
        if (at == from) throw unexpected();
    }

    private void word(String word) throws Malformed {
        for (int i = 0; i < word.length(); i++) {
            if (!take(word.charAt(i))) throw unexpected();
        }
    }

    /** Enters an object or a list, and says whether it holds anything. */
    private boolean open(char close) {
        at++;
        peek();
        return !take(close);
    }

    private boolean next(char close) throws Malformed {
        peek();
        if (take(',')) return true;
        expect(close);
        return false;
    }

    private void expect(char wanted) throws Malformed {
        peek();
        if (!take(wanted)) throw unexpected();
    }

    private boolean take(char wanted) {
        if (at == in.length || in[at] != wanted) return false;
        at++;
        return true;
    }

    /** Skips white space and gives the next byte, or -1 at the end. */
    private int peek() {
        while (at < in.length && Bytes.isSpace(in[at])) at++;
        return at < in.length ? in[at] & 0xFF : -1;
    }

    private Malformed unexpected() {
        return new Malformed(
                "is not JSON: " + (at >= in.length ? "it ends too soon" : "byte " + at + " is out of place"));
    }
}
