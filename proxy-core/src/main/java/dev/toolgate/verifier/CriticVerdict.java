package dev.toolgate.verifier;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The verdict in a verifier's answer.
 *
 * @param note null for a pass, or where there is no verdict
 * @param fault what is wrong with the answer, in words for the verifier; null if nothing is
 */
record CriticVerdict(@Nullable String note, @Nullable String fault) {
    private static final Pattern PASS = Pattern.compile("(?i)<status>\\s*+NO_STEERING_NEEDED\\s*+</status>");
    private static final Pattern STEERING = Pattern.compile("(?is)<steering>((?:(?!</?steering>).)*+)</steering>");

    static CriticVerdict in(String answer) {
        boolean passes = PASS.matcher(answer).find();
        List<String> notes = STEERING.matcher(answer)
                .results()
                .map(found -> found.group(1).strip())
                .toList();
        if (passes)
            return new CriticVerdict(null, notes.isEmpty() ? null : "It has both a status and a steering note.");
        if (notes.isEmpty()) return new CriticVerdict(null, "It has neither a status nor a steering note.");
        String note = notes.get(notes.size() - 1);
        return note.isEmpty() ? new CriticVerdict(null, "Its steering note is empty.") : new CriticVerdict(note, null);
    }

    String correction() {
        return "Your answer cannot be used. " + fault
                + " Answer again with exactly one of <status>NO_STEERING_NEEDED</status> or <steering>your guidance</steering>.";
    }
}
