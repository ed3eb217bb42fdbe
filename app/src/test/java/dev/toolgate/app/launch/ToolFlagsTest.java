package dev.toolgate.app.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.policy.Action;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Term;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

class ToolFlagsTest {
    @Test
    void onlyCommasBetweenPatternsSeparateThem() {
        assertThat(flags("--blocked-tools", " a{1,3} ,[,(]x,(b,c|d),e\\,f,,\\(,g,", "--blocked-tools=again")
                        .blocked())
                .extracting(Term::text)
                .containsExactly("a{1,3}", "[,(]x", "(b,c|d)", "e\\,f", "\\(", "g", "again");
    }

    @Test
    void aFlagReplacesItsVariable() {
        ToolFlags flags = parse(
                Map.of(
                        "TOOLGATE_BLOCKED_TOOLS",
                        "a",
                        "TOOLGATE_ALLOWED_TOOLS",
                        "b,c",
                        "TOOLGATE_DEFAULT_POLICY",
                        "Deny"),
                "--blocked-tools=d");

        assertThat(flags.blocked()).extracting(Term::text).containsExactly("d");
        assertThat(flags.allowed()).extracting(Term::text).containsExactly("b", "c");
        assertThat(flags.denyRest()).isTrue();
    }

    @Test
    void allowsComeFirstAndOpenNothingOnMcp() {
        List<Policy> policies = flags("--allowed-tools=a", "--blocked-tools=b", "--default-policy=deny")
                .policies();

        assertThat(policies)
                .extracting(policy -> policy.appliesTo().surface())
                .containsExactly(Surface.LLM, Surface.MCP);
        assertThat(policies.get(0).rules()).extracting(Rule::action).containsExactly(Action.ALLOW, Action.DENY);
        assertThat(policies.get(1).rules()).extracting(Rule::action).containsExactly(Action.NEXT, Action.DENY);
        assertThat(policies).extracting(Policy::fallback).containsOnly(Action.DENY);
    }

    @Test
    void flagsThatDecideNothingMakeNoPolicy() {
        assertThat(flags("--allowed-tools=", "--default-policy=allow").policies())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"TOOLGATE_BLOCKED_TOOLS, (open", "TOOLGATE_DEFAULT_POLICY, ask"})
    void aBadValueIsNamed(String variable, String value) {
        assertThatThrownBy(() -> parse(Map.of(variable, value)))
                .isInstanceOfSatisfying(
                        ParameterException.class,
                        fault -> assertThat(Options.explain(fault)).contains(variable, value));
    }

    @Test
    void helpGroupsTheFlagsAndGivesExamples() {
        assertThat(Options.commandLine(Map.of()).getUsageMessage(CommandLine.Help.Ansi.OFF))
                .containsSubsequence(
                        "Policies:", "--blocked-tools", "Listening:", "--port", "Storage:", "Limits:", "Examples:");
    }

    private static ToolFlags flags(String... flags) {
        return parse(Map.of(), flags);
    }

    private static ToolFlags parse(Map<String, String> environment, String... flags) {
        CommandLine command = Options.commandLine(environment);
        command.parseArgs(flags);
        return command.<Options>getCommand().toolFlags();
    }
}
