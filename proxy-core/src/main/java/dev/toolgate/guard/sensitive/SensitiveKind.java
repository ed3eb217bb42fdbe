package dev.toolgate.guard.sensitive;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
        return shape.matcher(text).results().anyMatch(this::isReal);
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
        for (Matcher found = shape.matcher(text); found.find(); ) {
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
