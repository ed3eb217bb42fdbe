package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardFormatTest {
    private static JsonNode written(String test) {
        String policy = "{name: p, rules: [{action: deny, when: [{param: a, " + test + "}]}]}";
        return PolicyFormat.write(PolicyFormat.parse(policy.getBytes(UTF_8))).at("/rules/0/when/0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        dangerous_command: true         | "dangerous_command":true
        dangerous_command: fork_bomb    | "dangerous_command":["fork_bomb"]
        sensitive: [SSN, api_key, ssn]  | "sensitive":["api_key","ssn"]
        path_outside: /srv/app          | "path_outside":["/srv/app"]
        """)
    void aGuardIsWrittenInOneForm(String typed, String form) {
        assertThat(written(typed).toString()).contains(form);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        dangerous_command: false   | add not: true
        dangerous_command: [rm]    | is not one of git_data_loss
        sensitive: []              | at least one kind
        path_outside: []           | at least one folder
        path_outside: [/srv, app]  | path_outside[1]
        path_outside: [~]          | for the home folder
        """)
    void aGuardThatCannotBeMeantIsRefusedWithItsCause(String typed, String cause) {
        assertThatThrownBy(() -> written(typed))
                .isInstanceOf(InvalidDocumentException.class)
                .hasMessageContaining(cause);
    }
}
