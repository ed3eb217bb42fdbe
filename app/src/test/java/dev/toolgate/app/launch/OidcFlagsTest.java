package dev.toolgate.app.launch;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class OidcFlagsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
--oidc-admins=ops | needs --oidc-issuer
--oidc-issuer=http://id.example --oidc-client-id=a --oidc-admins=ops | must be an https URL
--oidc-issuer=id.example --oidc-client-id=a --oidc-admins=ops | must be an https URL
--oidc-issuer=https://id.example --oidc-admins=ops | needs --oidc-client-id
--oidc-issuer=https://id.example --oidc-client-id=a --oidc-admins=, | everyone would be refused
""")
    void flagsThatCannotWorkStopTheStart(String flags, String cause) {
        CommandLine command = Options.commandLine(Map.of());
        command.parseArgs(flags.split(" "));
        assertThatThrownBy(command.<Options>getCommand().oidc()::check)
                .isInstanceOf(StartFailure.class)
                .hasMessageContaining(cause);
    }
}
