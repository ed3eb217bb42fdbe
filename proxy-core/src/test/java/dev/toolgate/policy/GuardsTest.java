package dev.toolgate.policy;

import static dev.toolgate.testing.Rules.deny;
import static dev.toolgate.testing.Rules.when;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.testing.Rules;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardsTest {
    private static final ValueTest DANGEROUS = new Guard.DangerousCommand(EnumSet.allOf(CommandKind.class));

    private static Decision decide(String param, ValueTest test, String arguments) {
        return new Evaluator(List.of(), List.of(Rules.house(deny("t", when(param, test)))), Defaults.STOCK)
                .decide(
                        Surface.LLM.scope("a", List.of(), "", false),
                        new ToolCall(Tool.function("t"), Arguments.parse(arguments.replace('\'', '"'))),
                        Situation.NONE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            command  | {'command':['echo','rm -rf x']}   | ALLOW
            command  | {'command':['rm','-r','-f','x']}  | DENY
            command  | {'command':['cd a','rm -rf x']}   | DENY
            commands | {'commands':['ls','rm -rf x']}    | DENY
            commands | {'commands':['ls','pwd']}         | ALLOW
            *        | {'a':{'b':['rm','-rf','x']}}      | DENY
            command  | {'command':'$(pick) x'}           | DENY
            """)
    void aCommandMayBeAStringAnArgumentListOrAListOfCommands(String param, String arguments, Verdict expected) {
        assertThat(decide(param, DANGEROUS, arguments).verdict()).isEqualTo(expected);
    }

    @Test
    void onlyTheChosenKindsCount() {
        assertThat(decide("c", new Guard.DangerousCommand(Set.of(CommandKind.FORK_BOMB)), "{'c':'rm -rf x'}")
                        .verdict())
                .isEqualTo(Verdict.ALLOW);
        assertThat(decide("c", new Guard.Sensitive(Set.of(SensitiveKind.SSN)), "{'c':'a@mail.example'}")
                        .verdict())
                .isEqualTo(Verdict.ALLOW);
    }

    @Test
    void aBlockSaysWhatWasFoundButNeverTheSecret() {
        assertThat(decide("c", DANGEROUS, "{'c':'git reset --hard'}").message())
                .startsWith(Rules.NOTICE)
                .contains("discards uncommitted work");
        assertThat(decide("p", new Guard.PathOutside(List.of("/app")), "{'p':['a','../b']}")
                        .message())
                .endsWith("The path ../b is outside /app.");
        assertThat(decide("*", new Guard.Sensitive(Set.of(SensitiveKind.CARD_NUMBER)), "{'n':'4012888888881881'}")
                        .message())
                .isEqualTo(Rules.NOTICE + " The arguments hold a card number.");
    }
}
