package dev.toolgate.guard.sensitive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SensitiveKindTest {
    /** Made-up keys are put together here, so that no scanner takes this file for a leak. */
    private static String filled(String text) {
        return text.replace("#36", "aB3dE5gH7".repeat(4))
                .replace("#16", "ABCD2345".repeat(2))
                .replace("#PEM", "-----BEGIN EC PRIVATE" + " KEY-----");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            KEY=sk-proj-#36                             | API_KEY
            sk-ant-api03-#36                            | API_KEY
            (ghp_#36)                                   | API_KEY
            AKIA#16                                     | API_KEY
            aws_secret_access_key = #36abcd             | API_KEY
            ?key=AIza#36                                | API_KEY
            xoxb-12345-#36                              | API_KEY
            sk_live_#36                                 | API_KEY
            eyJ#16.eyJ#16.#36                           | API_KEY
            Authorization: Bearer #36                   | API_KEY
            #PEM MIIB                                   | PRIVATE_KEY
            pay 5555-5555-5555-4444 123                 | CARD_NUMBER
            3782 822463 10005                           | CARD_NUMBER
            n=4012888888881881.                         | CARD_NUMBER
            to DE89 3704 0044 0532 0130 00 now          | IBAN
            nl91abna0417164300                          | IBAN
            <a.b+c@mail.example.org>                    | EMAIL
            ssn 123-45-6789                             | SSN
            sk-learn-tutorial-for-beginners-2           |
            task-#36                                    |
            Bearer $TOKEN_FROM_THE_ENVIRONMENT_FILE     |
            -----BEGIN PUBLIC KEY-----                  |
            5555-5555-5555-4445                         |
            at 1700000000004 or 0.4012888888881881      |
            DE89 3704 0044 0532 0130 01                 |
            git@host.example:a/b.git left@1.2.3 a@2x.png |
            000-12-3456 2024-123-45-6789 555-123-4567   |
            """)
    void findsAKindAndNotItsLookAlikes(String text, SensitiveKind expected) {
        assertThat(Stream.of(SensitiveKind.values()).filter(kind -> kind.isIn(filled(text))))
                .isEqualTo(Stream.ofNullable(expected).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            use ghp_#36 now                             | use [masked:api_key] now
            {"a":"x\\nghp_#36","n":4012888888881881}    | {"a":"x\\n[masked:api_key]","n":"[masked:card_number]"}
            {"a":"\\u0067hp_#36"}                       | {"a":"[masked:api_key]"}
            {"a":"x\\nghp_#36                           | {"a":"x\\n[masked:api_key]
            a #PEM MI-B -----END EC PRIVATE KEY----- b  | a [masked:private_key] b
            {"to": "someone@mail.example.org"}          | {"to": "someone@mail.example.org"}
            """)
    void masksSecretsAlone(String text, String expected) {
        assertThat(Secrets.mask(filled(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sk-", "a-", "eyJ-", "1 ", "ab12 ", "#PEM", "a@a."})
    void longRepetitiveTextIsReadToItsEnd(String unit) {
        assertThat(SensitiveKind.SSN.isIn(Secrets.mask(filled(unit).repeat(50_000) + "\n-----END X-----\n123-45-6789")))
                .isTrue();
    }
}
