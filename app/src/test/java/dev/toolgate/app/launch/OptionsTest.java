package dev.toolgate.app.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

class OptionsTest {
    @Test
    void aFlagBeatsItsVariableWhichBeatsTheDefault() {
        Options options =
                parse(Map.of("TOOLGATE_PORT", "1", "TOOLGATE_ADMIN_PORT", "2", "TOOLGATE_HOST", ""), "--port", "3");

        assertThat(options.proxyAddress()).isEqualTo(new ListenAddress("127.0.0.1", 3, "--port"));
        assertThat(options.adminAddress().port()).isEqualTo(2);
    }

    @Test
    void anonymousCallersAreLeftToTheProxyUnlessAFlagSays() {
        assertThat(parse(Map.of()).proxySettings(null).allowAnonymous()).isNull();
        assertThat(parse(Map.of(), "--allow-anonymous", "--port=1")
                        .proxySettings(null)
                        .allowAnonymous())
                .isTrue();
        assertThat(parse(Map.of(), "--allow-anonymous=false")
                        .proxySettings(null)
                        .allowAnonymous())
                .isFalse();
        assertThat(parse(Map.of("TOOLGATE_ALLOW_ANONYMOUS", "false"))
                        .proxySettings(null)
                        .allowAnonymous())
                .isFalse();
    }

    @Test
    void sizesTimesAndTheHomeFolderAreReadAsPeopleWriteThem() {
        Options options = parse(
                Map.of("HOME", "/home/me"),
                "--max-request-size=2MiB",
                "--max-call-size=3kb",
                "--upstream-timeout=90",
                "--keep-alive=500ms",
                "--data-dir=~/gate");

        assertThat(options.proxySettings(null).maxRequestBytes()).isEqualTo(2 << 20);
        assertThat(options.proxySettings(null).maxCallBytes()).isEqualTo(3 << 10);
        assertThat(options.proxySettings(null).upstreamTimeout()).hasSeconds(90);
        assertThat(options.proxySettings(null).keepAlive()).hasMillis(500);
        assertThat(options.dataDir()).isEqualTo(Path.of("/home/me/gate"));
    }

    @ParameterizedTest
    @CsvSource({
        "TOOLGATE_PORT, 70000",
        "TOOLGATE_MAX_CALL_SIZE, lots",
        "TOOLGATE_KEEP_ALIVE, -1s",
        "TOOLGATE_TRUSTED_PROXIES, nginx",
        "TOOLGATE_TRUSTED_PROXIES, 10.0.0.0/33",
        "TOOLGATE_LOG_FORMAT, xml",
        "TOOLGATE_ALLOW_ANONYMOUS, perhaps"
    })
    void aBadVariableIsNamed(String variable, String value) {
        assertThatThrownBy(() -> parse(Map.of(variable, value)))
                .isInstanceOfSatisfying(
                        ParameterException.class,
                        fault -> assertThat(Options.explain(fault)).contains(variable, value));
    }

    private static Options parse(Map<String, String> environment, String... flags) {
        CommandLine command = Options.commandLine(environment);
        command.parseArgs(flags);
        return command.getCommand();
    }
}
