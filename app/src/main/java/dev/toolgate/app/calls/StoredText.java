package dev.toolgate.app.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.spi.Context;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;

/** Fits text from models and clients into PostgreSQL, with its secrets masked before anything is cut off. */
public final class StoredText {
    /** Four names must fit in one index entry, which holds 2,700 bytes. */
    private static final int MAX_NAME_BYTES = 512;

    /** How far past a cut secrets are looked for, so that one which straddles it is still recognised. */
    private static final int OVERHANG = 8 << 10;

    /** What is stored of a text, and how it differs from the whole. */
    public record Kept(String text, boolean cut, boolean masked) {}

    private StoredText() {}

    public static String name(String name) {
        return cut(name, MAX_NAME_BYTES);
    }

    /** The start of the masked text, in at most so many bytes of UTF-8. */
    public static String cut(String text, int maxBytes) {
        return keep(text, maxBytes).text();
    }

    /** All of a text that {@link #keep} looks at. */
    public static String start(String text, int maxBytes) {
        return text.substring(0, (int) Math.min(text.length(), (long) maxBytes + OVERHANG));
    }

    public static Kept keep(String text, int maxBytes) {
        String start = start(text, maxBytes);
        String masked = Secrets.mask(start);
        // Masks are shorter than secrets, and must not draw in the end of the overhang, which may hold half of one.
        boolean overhangs = start.length() - OVERHANG == maxBytes;
        String kept = fit(overhangs ? masked.substring(0, Math.max(0, masked.length() - OVERHANG)) : masked, maxBytes);
        return new Kept(kept, kept.length() < masked.length(), !start.startsWith(kept));
    }

    private static String fit(String text, int maxBytes) {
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

    /** A long text, masked and without its middle, where a conversation matters least. Not for an I/O thread. */
    public static String abridged(String whole, int maxChars) {
        String text = Secrets.mask(whole);
        int half = maxChars / 2;
        String kept = text.length() <= maxChars
                ? text
                : text.substring(0, half) + "\n[" + (text.length() - 2 * half) + " characters were not kept]\n"
                        + text.substring(text.length() - half);
        return kept;
    }

    /** The context with each name that a client chose masked and cut to its bound. */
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
                name(from.providerModel()),
                Secrets.mask(from.folder()),
                from.client());
    }
}
