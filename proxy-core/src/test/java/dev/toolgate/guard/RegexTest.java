package dev.toolgate.guard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegexTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a?",
                "ab|ba",
                "(?i)AB.*",
                "(?!ab)\\w+",
                "(?=.b)a.*",
                "a\\b.*",
                "\\w*-",
                "(?s).*\n",
                "a$",
                "é+|\\W",
                "(a|b)\\1",
                "a*+b",
                "(?<!a)b+"
            })
    void agreesWithThePlainPattern(String source) {
        Regex regex = new Regex(source);
        Pattern plain = Pattern.compile(source);
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            StringBuilder letters = new StringBuilder();
            for (int left = random.nextInt(5); left > 0; left--) letters.append("aabbA- \né".charAt(random.nextInt(9)));
            String text = letters.toString();
            int from = random.nextInt(text.length() + 1);
            Matcher expected = plain.matcher(text).region(from, text.length());
            Matcher found = regex.at(text, from);

            assertThat(regex.matches(text))
                    .as(text)
                    .isEqualTo(plain.matcher(text).matches());
            assertThat(found == null ? -1 : found.end()).as(text).isEqualTo(expected.lookingAt() ? expected.end() : -1);
        }
    }
}
