package dev.toolgate.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.event.Context;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;

/** Fits text from models and clients into PostgreSQL. All such text that is stored passes {@link #cut}. */
public final class StoredText {
    /** Four names must fit in one index entry, which holds 2,700 bytes. */
    private static final int MAX_NAME_BYTES = 512;

    private StoredText() {}

    public static String name(String name) {
        return cut(name, MAX_NAME_BYTES);
    }

    /** The longest start of the text that fits in so many bytes of UTF-8. */
    public static String cut(String text, int maxBytes) {
        if (text.length() <= maxBytes / 3) return text;
        CharBuffer rest = CharBuffer.wrap(text);
        UTF_8.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(rest, ByteBuffer.allocate((int) Math.min(maxBytes, 3L * text.length())), true);
        return text.substring(0, rest.position());
    }

    /** PostgreSQL's text has no NUL. Half of a surrogate pair becomes a question mark when it is encoded. */
    public static String safe(String text) {
        return text.replace('\0', '?');
    }

    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static <E extends Enum<E>> E constant(Class<E> type, String stored) {
        return Enum.valueOf(type, stored.toUpperCase(Locale.ROOT));
    }

    /** A long text without its middle, where a conversation matters least. */
    public static String abridged(String text, int maxChars) {
        int half = maxChars / 2;
        String kept = text.length() <= maxChars
                ? text
                : text.substring(0, half) + "\n[" + (text.length() - 2 * half) + " characters were not kept]\n"
                        + text.substring(text.length() - half);
        return cut(kept, Integer.MAX_VALUE);
    }

    /** The context with each name that a client chose cut to its bound. */
    public static Context names(Context from) {
        return new Context(
                from.requestId(),
                from.revision(),
                from.tenant(),
                name(from.agent()),
                from.verified(),
                name(from.conversation()),
                from.surface(),
                from.route(),
                name(from.model()),
                name(from.providerModel()));
    }
}
