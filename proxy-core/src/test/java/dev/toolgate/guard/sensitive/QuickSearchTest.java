package dev.toolgate.guard.sensitive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class QuickSearchTest {
    private static final List<String> PIECES = List.of(
            "sk-",
            "AKIA",
            "ghp_",
            "Bearer ",
            "bearer ",
            "AWS_secret_key=",
            "eyJ",
            ".",
            "SK",
            "-----BEGIN PRIVATE KEY-----",
            "DE89 3704 0044 0532 0130 00",
            "4012888888881881",
            "123-45-6789",
            "a@example.org",
            "k7Qm2xW9z".repeat(5),
            "QP3Z7W2MVN5RTB4X",
            " ",
            "\n",
            "\\n",
            "\\",
            "-",
            "x",
            "7",
            "é",
            "\"");

    @Test
    void itFindsWhatThePlainSearchFinds() {
        Random random = new Random(1);
        Set<SensitiveKind> met = EnumSet.noneOf(SensitiveKind.class);
        for (int round = 0; round < 20_000; round++) {
            String text = random.ints(random.nextInt(7), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(Collectors.joining());
            for (SensitiveKind kind : SensitiveKind.values()) {
                List<Integer> plain = kind.shape()
                        .matcher(text)
                        .results()
                        .map(java.util.regex.MatchResult::start)
                        .toList();
                assertThat(kind.starts(text)).as("%s in %s", kind, text).isEqualTo(plain);
                if (!plain.isEmpty() && kind.isAmong(SensitiveKind.possibleIn(text))) met.add(kind);
                else assertThat(plain).as("%s in %s", kind, text).isEmpty();
            }
        }
        assertThat(met).containsExactly(SensitiveKind.values());
    }
}
