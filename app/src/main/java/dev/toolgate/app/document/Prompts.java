package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.VerifierSetup;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code prompts} section, and what each prompt must hold. One that is null is absent. */
public record Prompts(@Nullable String verifier, @Nullable String steering) {
    public static final Prompts NONE = new Prompts(null, null);
    public static final int MAX_CHARACTERS = 50_000;
    private static final String PLACEHOLDER = "{" + VerifierSetup.NOTE_PLACEHOLDER + "}";

    /** Why this text cannot be published; null if it can. */
    public static @Nullable String fault(String text, boolean steering) {
        if (text.isBlank()) return "The prompt is empty.";
        if (text.length() > MAX_CHARACTERS) return "The prompt is longer than " + MAX_CHARACTERS + " characters.";
        if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE))
            return "The prompt holds a NUL or half a character, so it is not text.";
        if (steering && !text.contains(PLACEHOLDER))
            return "The steering template must hold " + PLACEHOLDER + ", where the note goes.";
        return null;
    }

    public static List<String> warnings(String text, boolean steering) {
        if (steering) return List.of();
        return Stream.of("<status>NO_STEERING_NEEDED</status>", "<steering>")
                .filter(tag -> !text.toLowerCase(Locale.ROOT).contains(tag.toLowerCase(Locale.ROOT)))
                .map(tag -> "The prompt does not mention " + tag + ", so the model may not know to answer with it.")
                .toList();
    }

    static Prompts read(Value section) {
        return section.fields(fields -> new Prompts(
                fields.optional("verifier", value -> text(value, false)),
                fields.optional("steering", value -> text(value, true))));
    }

    private static String text(Value value, boolean steering) {
        String text = value.text();
        String fault = fault(text, steering);
        if (fault != null) throw new IllegalArgumentException(asCause(fault));
        warnings(text, steering).forEach(warning -> value.warn(asCause(warning)));
        return text;
    }

    private static String asCause(String sentence) {
        return "t" + sentence.substring(1, sentence.length() - 1);
    }

    ObjectNode write() {
        ObjectNode json = Json.object();
        if (verifier != null) json.put("verifier", verifier);
        if (steering != null) json.put("steering", steering);
        return json;
    }
}
