package dev.toolgate.app.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class VerifierFlagsTest {
    private static Map<String, String> overrides(Map<String, String> environment, String... flags) {
        CommandLine command = Options.commandLine(environment);
        command.parseArgs(flags);
        return command.<Options>getCommand().verifierFlags().overrides();
    }

    @Test
    void aFlagBeatsToolgatesVariableWhichBeatsTheBareOne() {
        assertThat(overrides(
                        Map.of(
                                "QUALITY_VERIFIER_MODEL",
                                "a:bare",
                                "QUALITY_VERIFIER_MODE",
                                "enforce",
                                "TOOLGATE_QUALITY_VERIFIER_MODE",
                                "shadow",
                                "TOOLGATE_QUALITY_VERIFIER_FREQUENCY",
                                "9",
                                "QUALITY_VERIFIER_KEEP_TEXT",
                                "false"),
                        "--quality-verifier-verify-on-loop",
                        "--quality-verifier-frequency",
                        "2"))
                .isEqualTo(Map.of(
                        "model",
                        "a:bare",
                        "mode",
                        "shadow",
                        "frequency",
                        "2",
                        "verify_on_loop",
                        "true",
                        "keep_text",
                        "false"));
    }

    @Test
    void everyKeyHasAFlag() {
        Map<String, String> texts = VerifierFormat.texts(VerifierSettings.STOCK);
        assertThat(overrides(
                        Map.of(),
                        texts.keySet().stream()
                                .map(key -> VerifierFlags.flagOf(key) + "=" + texts.get(key))
                                .toArray(String[]::new)))
                .isEqualTo(texts);
    }

    @Test
    void aBadValueNamesItsFlagAndVariables() {
        assertThatThrownBy(() -> overrides(Map.of("QUALITY_VERIFIER_FREQUENCY", "0")))
                .isInstanceOfSatisfying(
                        CommandLine.ParameterException.class,
                        fault -> assertThat(Options.explain(fault))
                                .contains(
                                        "--quality-verifier-frequency",
                                        " QUALITY_VERIFIER_FREQUENCY",
                                        "whole number from 1"));
    }
}
