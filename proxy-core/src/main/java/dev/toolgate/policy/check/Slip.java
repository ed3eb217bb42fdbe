package dev.toolgate.policy.check;

/**
 * Something in a rule that cannot mean what was probably meant, and the spelling that would.
 *
 * @param field such as {@code tool} or {@code when[1]}
 */
public record Slip(String field, String text) {
    /** The text with its full stop. */
    public String sentence() {
        return text.endsWith("?") ? text : text + ".";
    }
}
