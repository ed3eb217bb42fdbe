package dev.toolgate.app.mcp;

import java.util.Set;
import java.util.function.IntFunction;

/** Characters that a model reads and a person does not see. Those that emoji and some scripts need are let be. */
final class HiddenCharacters {
    private static final int JOINER = 0x200D;
    private static final int EMOJI_STYLE = 0xFE0F;
    private static final Set<Integer> BLANK_LETTERS =
            Set.of(0x034F, 0x115F, 0x1160, 0x17B4, 0x17B5, 0x2800, 0x3164, 0xFFA0);

    private HiddenCharacters() {}

    /** The text with each hidden character written out, as in {@code [U+200B]}. */
    static String reveal(String text) {
        return replace(text, c -> "[U+%04X]".formatted(c));
    }

    static String remove(String text) {
        return replace(text, c -> "");
    }

    private static String replace(String text, IntFunction<String> standIn) {
        var shown = new StringBuilder(text.length());
        int before = ' ';
        for (int at = 0; at < text.length(); ) {
            int c = text.codePointAt(at);
            at += Character.charCount(c);
            if (invisible(c) && !needed(before, c, at < text.length() ? text.codePointAt(at) : ' '))
                shown.append(standIn.apply(c));
            else shown.appendCodePoint(c);
            before = c;
        }
        return shown.toString();
    }

    private static boolean invisible(int c) {
        if (c < 0x7F) return c < ' ' && c != '\n' && c != '\r' && c != '\t';
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.FORMAT, Character.PRIVATE_USE, Character.SURROGATE -> true;
            default -> (c >= 0xFE00 && c <= EMOJI_STYLE) || (c >= 0xE0000 && c <= 0xE0FFF) || BLANK_LETTERS.contains(c);
        };
    }

    private static boolean needed(int before, int c, int after) {
        return switch (c) {
            case 0xFE0E, EMOJI_STYLE -> after == 0x20E3 || (before > 0x7F && !invisible(before));
            case JOINER ->
                joiningScript(before) || (before > 0x7F && Character.getType(after) == Character.OTHER_SYMBOL);
            case 0x200C, 0x200E, 0x200F -> joiningScript(before);
            default -> false;
        };
    }

    /** From Hebrew to Sinhala. */
    private static boolean joiningScript(int c) {
        return c >= 0x0590 && c <= 0x0DFF && !invisible(c);
    }
}
