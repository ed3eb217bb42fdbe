package dev.toolgate.guard.sensitive;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What counts as sensitive: a shape, and for some a check that tells a real one from a look-alike. */
public enum SensitiveKind {
    API_KEY(
            "an API key or token",
            true,
            String.join(
                    "|",
                    "sk-(?=[\\w-]{0,200}?\\d)(?=[\\w-]{0,60}?[A-Za-z0-9]{16})[\\w-]{20,}+", // OpenAI, Anthropic and
                    // their imitators
                    "(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}(?![A-Za-z0-9])",
                    "(?i:aws_?secret_?(?:access_?)?key)[\"'\\\\\\s:=]{1,8}+[A-Za-z0-9/+]{40}",
                    "gh[pousr]_[A-Za-z0-9]{30,}+|github_pat_\\w{22,}+|gl(?:pat|rt|dt|ptt)-[\\w-]{20,}+",
                    "xox[abeprs]-[A-Za-z0-9-]{10,}+|xapp-\\d-[A-Za-z0-9-]{10,}+|hooks\\.slack\\.com/services/[\\w/]{20,}+",
                    "AIza[\\w-]{35,}+|ya29\\.[\\w-]{20,}+|GOCSPX-[\\w-]{20,}+",
                    "[sr]k_(?:live|test)_[A-Za-z0-9]{16,}+|whsec_[A-Za-z0-9]{24,}+",
                    "(?:hf|npm|gsk|r8|dop_v1|shpat|lin_api|ntn)_[A-Za-z0-9]{30,}+|(?:xai|pplx)-[A-Za-z0-9]{30,}+|pypi-[\\w-]{50,}+",
                    "tg_(?=[\\w-]{0,60}?[A-Z\\d])[\\w-]{32,}+",
                    "SG\\.[\\w-]{16,}+\\.[\\w-]{16,}+|SK[0-9a-f]{32}|AccountKey=[A-Za-z0-9/+]{40,}+={0,2}",
                    "eyJ[\\w-]{8,2000}+\\.eyJ[\\w-]{8,}+\\.[\\w-]*+", // a JSON Web Token
                    "(?<=[Bb]earer )(?=[\\w.~+/-]{0,60}?\\d)[\\w.~+/-]{24,}+"),
            text -> true),
    PRIVATE_KEY(
            "a private key",
            true,
            "-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:[^-]++|-(?!----))*+(?:-----END [A-Z0-9 ]{0,40}-----)?",
            text -> true),
    CARD_NUMBER(
            "a card number",
            true,
            "(?<!\\d[.-])(?:\\d{13,19}+|\\d{4}([ -])(?:\\d{4}\\1\\d{4}\\1\\d{4}|\\d{6}\\1\\d{4,5}+))(?![A-Za-z0-9]|-\\w{4})",
            Checksums::isCard),
    IBAN(
            "an IBAN",
            false,
            "[A-Za-z]{2}\\d\\d(?=((?:[ -]?[A-Za-z0-9]){11,31}))",
            text -> Checksums.ibanLength(text) > 0),
    EMAIL(
            "an e-mail address",
            false,
            "(?!git@)[\\w.%+-]{1,64}+@(?!\\dx\\.)(?:[A-Za-z0-9-]{1,63}+\\.){1,8}[A-Za-z]{2,24}+(?![\\w-]|:[\\w~/])",
            text -> true),
    SSN(
            "a US social security number",
            false,
            "(?<!\\w-)(?!000|666|9)\\d{3}([ -])(?!00)\\d\\d\\1(?!0000)\\d{4}(?!\\w|-\\d)",
            text -> true);

    static final String MASK = "[masked:";

    /** A value starts a word, or follows an escape in text that is still JSON. */
    private static final String START = "(?:(?<![A-Za-z0-9])|(?<=\\\\[nrt])|(?=-----))";

    private static final SensitiveKind[] ALL = values();
    private static final int PRINTABLE = 95;
    private static final int KNOWN = 0x80;
    /**
     * For any three printable characters, a bit for each kind whose shape could begin so. The shapes themselves are asked, as text
     * comes. Threads that race write the same.
     */
    private static final byte[] OPENINGS = new byte[PRINTABLE * PRINTABLE * PRINTABLE];

    private final String words;
    private final boolean secret;
    private final Pattern shape;

    @SuppressWarnings("ImmutableEnumChecker") // The checks hold no state.
    private final Predicate<String> check;

    SensitiveKind(String words, boolean secret, String shape, Predicate<String> check) {
        this.words = words;
        this.secret = secret;
        this.shape = Pattern.compile(START + "(?:" + shape + ")");
        this.check = check;
    }

    /** Such as "a card number". */
    public String words() {
        return words;
    }

    public boolean isIn(String text) {
        for (Matcher found = next(text, 0, null); found != null; found = next(text, found.end(), found)) {
            if (isReal(found)) return true;
        }
        return false;
    }

    /** The first of these kinds that the text holds. Most text takes one pass, and meets no regex. */
    public static @Nullable SensitiveKind firstIn(String text, Set<SensitiveKind> kinds) {
        int possible = possibleIn(text);
        for (SensitiveKind kind : ALL) {
            if (kind.isAmong(possible) && kinds.contains(kind) && kind.isIn(text)) return kind;
        }
        return null;
    }

    /** The kinds that may begin somewhere in the text, for {@link #isAmong}. */
    static int possibleIn(String text) {
        int possible = 0;
        for (int at = nextStart(text, 0); at < text.length() - 2; at = nextStart(text, at + 1))
            possible |= possibleAt(text, at);
        return text.indexOf('@') < 0 ? possible & ~EMAIL.bit() : possible;
    }

    boolean isAmong(int possible) {
        return (possible & bit()) != 0;
    }

    @SuppressWarnings("EnumOrdinal") // The bits are never stored.
    private int bit() {
        return 1 << ordinal();
    }

    /** The first position from there on that is no space, and not inside a word. */
    private static int nextStart(String text, int from) {
        if (from == 0) return 0;
        char earlier = from < 2 ? '\n' : text.charAt(from - 2);
        char before = text.charAt(from - 1);
        for (int at = from; at < text.length(); at++) {
            char first = text.charAt(at);
            boolean inWord = (before >= 'a' && before <= 'z')
                    || (before >= '0' && before <= '9')
                    || (before >= 'A' && before <= 'Z');
            if (first != ' ' && (!inWord || first == '-' || earlier == '\\')) return at;
            earlier = before;
            before = first;
        }
        return text.length();
    }

    private static int possibleAt(String text, int at) {
        int a = text.charAt(at) - ' ';
        int b = text.charAt(at + 1) - ' ';
        int c = text.charAt(at + 2) - ' ';
        if ((a | b | c) < 0 || a >= PRINTABLE || b >= PRINTABLE || c >= PRINTABLE) return 0;
        int index = (a * PRINTABLE + b) * PRINTABLE + c;
        int possible = OPENINGS[index];
        if (possible == 0) {
            possible = KNOWN;
            for (SensitiveKind kind : ALL) {
                Matcher opening = kind.shape.matcher(text.substring(at, at + 3));
                if (opening.lookingAt() || opening.hitEnd()) possible |= kind.bit();
            }
            OPENINGS[index] = (byte) possible;
        }
        if (API_KEY.isAmong(possible) && endsSoon(text, at)) possible &= ~API_KEY.bit();
        if (CARD_NUMBER.isAmong(possible) && !beginsLongNumber(text, at)) possible &= ~CARD_NUMBER.bit();
        // The one shape that is known by what stands before it.
        return at > 6 && text.charAt(at - 1) == ' ' && text.startsWith("earer ", at - 6)
                ? possible | API_KEY.bit()
                : possible;
    }

    /** No key is so short, though many words begin as one does. */
    private static boolean endsSoon(String text, int from) {
        for (int at = from; at < from + 10; at++) {
            if (at == text.length() || text.charAt(at) == ' ') return true;
        }
        return false;
    }

    private static boolean beginsLongNumber(String text, int from) {
        for (int at = from; at < from + 13; at++) {
            char c = at < text.length() ? text.charAt(at) : '\n';
            if ((c < '0' || c > '9') && c != ' ' && c != '-') return false;
        }
        return true;
    }

    /** As {@link Matcher#find(int)}, but the shape is tried only where it could begin. */
    private @Nullable Matcher next(String text, int from, @Nullable Matcher reused) {
        Matcher found = reused;
        for (int at = nextStart(text, from); at < text.length() - 2; at = nextStart(text, at + 1)) {
            if (!isAmong(possibleAt(text, at))) continue;
            if (found == null) found = shape.matcher(text).useTransparentBounds(true);
            if (found.region(at, text.length()).lookingAt()) return found;
        }
        return null;
    }

    /** The plain search, which the quick one must agree with. */
    Pattern shape() {
        return shape;
    }

    /** Where each of the quick search's matches begins. */
    List<Integer> starts(String text) {
        List<Integer> starts = new ArrayList<>();
        for (Matcher found = next(text, 0, null); found != null; found = next(text, found.end(), found))
            starts.add(found.start());
        return starts;
    }

    /** What stands in the place of such a value. */
    public String mask() {
        return MASK + name().toLowerCase(Locale.ROOT) + "]";
    }

    /** Whether it is one that is never stored. */
    boolean isSecret() {
        return secret;
    }

    /** The same instance if it holds no value of this kind. {@code onEach} hears of each that it does. */
    String masked(String text, Runnable onEach) {
        StringBuilder masked = null;
        int done = 0;
        for (Matcher found = next(text, 0, null); found != null; found = next(text, found.end(), found)) {
            if (found.start() < done || !isReal(found)) continue;
            if (masked == null) masked = new StringBuilder(text.length());
            masked.append(text, done, found.start()).append(mask());
            done = this == IBAN ? found.start() + Checksums.ibanLength(found.group() + found.group(1)) : found.end();
            onEach.run();
        }
        return masked == null ? text : masked.append(text, done, text.length()).toString();
    }

    /** An IBAN's length depends on its country, so its shape only looks ahead at the rest. */
    private boolean isReal(MatchResult found) {
        return check.test(this == IBAN ? found.group() + found.group(1) : found.group());
    }
}
