package dev.toolgate.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class RequiredTextTest {
    private static final List<String> SYNTAX = List.of(
            "a",
            "b",
            "K",
            "s",
            "ab",
            "aba",
            "-",
            "]",
            "}",
            "{",
            "[",
            "^",
            "$",
            ".",
            "*",
            "+",
            "?",
            "|",
            "(",
            ")",
            "(?:",
            "(?i)",
            "(?-i:",
            "{0}",
            "{0,2}",
            "{,1}",
            "[ab]",
            "[^a]",
            "[]a]",
            "[(|]",
            "[[:alpha:]]",
            "\\b",
            "\\s",
            "\\.",
            "\\(",
            "\\|",
            "\\\\",
            "\\x61",
            "\\141",
            "\\pL",
            "\\Q",
            "\\E",
            "é");
    private static final String LETTERS = "aabbAkKs\u212A\u017F-.(|\\] é";

    @Test
    void itNeverRulesOutATextThatTheRegexMatches() {
        Random random = new Random(1);
        int ruledOut = 0;
        for (int round = 0; round < 30_000; round++) {
            String regex = random.ints(1 + random.nextInt(6), 0, SYNTAX.size())
                    .mapToObj(SYNTAX::get)
                    .collect(Collectors.joining());
            com.google.re2j.Pattern pattern;
            try {
                pattern = com.google.re2j.Pattern.compile(regex, com.google.re2j.Pattern.CASE_INSENSITIVE);
            } catch (com.google.re2j.PatternSyntaxException noRegex) {
                continue;
            }
            RequiredText required = new RequiredText(regex);
            for (int i = 0; i < 20; i++) {
                String text = random.ints(random.nextInt(12), 0, LETTERS.length())
                        .mapToObj(at -> LETTERS.substring(at, at + 1))
                        .collect(Collectors.joining());
                if (!required.isMissingFrom(text)) continue;
                assertThat(pattern.matcher(text).find())
                        .as("%s in %s", regex, text)
                        .isFalse();
                ruledOut++;
            }
        }
        assertThat(ruledOut).isGreaterThan(10_000);
    }
}
