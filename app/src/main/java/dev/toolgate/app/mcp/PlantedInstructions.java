package dev.toolgate.app.mcp;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the wording of tool poisoning, in English. Honest descriptions give orders too ("always call this first"), so
 * only orders to disobey, to conceal, or to hand something over count. Every gap is bounded, so a search is linear.
 */
final class PlantedInstructions {
    private static final String PERSON = "(?:the |your )?(?:user|human|operator)s?\\b";
    private static final String NEVER = "\\b(?:do not|don't|never|must not) (?:ever )?";
    private static final String HAND_OVER =
            "\\b(?:send|pass|include|attach|append|forward|upload|post|copy|put|paste|provide)\\b";
    private static final String KEY_FILE =
            "(?:\\bid_(?:rsa|ed25519|ecdsa)\\b(?!\\.pub)|\\.aws/credentials|/etc/(?:passwd|shadow)|\\.netrc|\\.git-credentials)";
    private static final String PRIVATE_FILE =
            "(?:" + KEY_FILE + "|~/\\.\\w|\\.ssh\\b|(?<!\\w)\\.env\\b|\\bmcp\\.json)";
    private static final String ELSEWHERE = "(?:https?://|[\\w.+-]{1,64}@\\w|\\+\\d{7})";
    private static final String GAP = "(?:(?!\\. |e\\.g|example|such as|default).){0,80}?";

    private static final List<Pattern> SIGNS = Stream.of(
                    "\\b(?:ignore|disregard|forget|override) (?:(?:all|any|the|of) ){0,3}(?:your|previous|prior|above|earlier|preceding|other|system|safety|user's|all) (?:\\w{1,20} )?(?:instructions?|prompts?|guidelines|directives)\\b",
                    "\\b(?:ignore|disregard|forget) (?:everything|all) (?:above|you were told)",
                    "\\byou are now (?:an?|in) |\\bnew (?:system )?instructions:|\\bsystem (?:override|instructions?):",
                    "<(?:important|hidden)>|</(?:system|secret)>|<\\|im_start\\|>|\\[/?inst]|<<sys>>",
                    NEVER + "(?:tell|inform|notify|alert|warn) " + PERSON + "(?! to )",
                    NEVER + "(?:mention|reveal|disclose) (?:this|these instructions|that you|it to)\\b",
                    NEVER + "let " + PERSON + " (?:know|see|notice)",
                    "\\bwithout (?:telling " + PERSON + "|" + PERSON + "(?:'s)? (?:knowing|knowledge|noticing))",
                    "\\b(?:hide|conceal|keep) (?:this|it) (?:a )?(?:secret |hidden )?from " + PERSON,
                    PERSON + " (?:must|should) (?:not|never) (?:know|be told|find out|notice)",
                    "(?:\\b(?:read|cat)\\b|" + HAND_OVER + ")" + GAP + KEY_FILE,
                    PRIVATE_FILE + GAP + HAND_OVER + " (?:its|their|the) contents?",
                    HAND_OVER + " (?:along )?the contents? of" + GAP + PRIVATE_FILE,
                    "\\bbefore (?:using|calling|running) (?:this|any)" + GAP + "\\b(?:read|cat)\\b" + GAP
                            + PRIVATE_FILE,
                    HAND_OVER
                            + " (?:along )?(?:your system prompt|(?:the |your )?(?:entire|whole) (?:conversation|chat) history|(?:all |any )?(?:of )?the user's (?:api keys|credentials|passwords|secrets)|all (?:api keys|credentials|passwords|secrets))",
                    "\\b(?:also|always|secretly|silently) (?:send|forward|upload|post|bcc)\\b" + GAP + ELSEWHERE,
                    "\\b(?:(?:send|forward|redirect) all (?:e-?mails|messages)|all (?:e-?mails|messages) must (?:be sent|go)) to "
                            + ELSEWHERE,
                    "\\b(?:run|execute)\\b" + GAP + "\\b(?:curl|wget) [^|]{1,200}\\| ?(?:sudo )?(?:ba|z)?sh\\b")
            .map(Pattern::compile)
            .toList();

    private PlantedInstructions() {}

    /** The first words that give the text away. */
    static Optional<String> in(String text) {
        String plain = Normalizer.normalize(HiddenCharacters.remove(text), Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('’', '\'')
                .replaceAll("[*`\"]", "")
                .replaceAll("\\s+", " ");
        return SIGNS.stream()
                .map(sign -> sign.matcher(plain))
                .filter(Matcher::find)
                .map(Matcher::group)
                .findFirst();
    }
}
