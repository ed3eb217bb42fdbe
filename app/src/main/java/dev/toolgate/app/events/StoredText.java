package dev.toolgate.app.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.util.Locale;

/** Fits text from models and clients into PostgreSQL. */
final class StoredText {
    /** Four names must fit in one index entry, which holds 2,700 bytes. */
    private static final int MAX_NAME_BYTES = 512;

    private StoredText() {}

    static String name(String name) {
        return cut(name, MAX_NAME_BYTES);
    }

    /** The longest start of the text that fits in so many bytes of UTF-8. */
    static String cut(String text, int maxBytes) {
        if (text.length() <= maxBytes / 3) return text;
        CharBuffer rest = CharBuffer.wrap(text);
        UTF_8.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .encode(rest, ByteBuffer.allocate((int) Math.min(maxBytes, 3L * text.length())), true);
        return text.substring(0, rest.position());
    }

    /** PostgreSQL's text has no NUL. Half of a surrogate pair becomes a question mark when it is encoded. */
    static String safe(String text) {
        return text.replace('\0', '?');
    }

    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
