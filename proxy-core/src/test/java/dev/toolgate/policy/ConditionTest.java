package dev.toolgate.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.json.Json;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    @ParameterizedTest(name = "{0} {1} {2} on {3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            command           | contains      | RM -RF  | {'command':'sudo rm -rf x'}        | TRUE
            arguments.command | contains      | rm -rf  | {'command':['rm','-rf','x']}       | TRUE
            arguments.command | contains      | rm      | {'arguments':{'command':'rm'}}     | TRUE
            command           | contains      | rm      | {'other':'rm'}                     | FALSE
            command           | not contains  | rm      | {}                                 | TRUE
            command           | contains      | rm      | {'command':'ls','command':'ls'}    | UNKNOWN
            command           | not contains  | rm      | {'command':                        | UNKNOWN
            command           | contains      | rm      | ['rm']                             | UNKNOWN
            *                 | contains      | secret  | {'a':[{'b':'a Secret'}]}           | TRUE
            *                 | contains      | secret  | {'secret':1}                       | FALSE
            to[]              | every matches | *@in    | {'to':['a@in','b@in']}             | TRUE
            to[]              | every matches | *@in    | {'to':['a@in','b@out']}            | FALSE
            to[]              | every matches | *@in    | {'to':[]}                          | FALSE
            to[]              | matches       | *@out   | {'to':'b@out'}                     | TRUE
            to[].id           | matches       | 4*      | {'to':[{'id':1},{'id':42}]}        | TRUE
            to[1]             | equals        | "b"     | {'to':['a','b']}                   | TRUE
            cwd               | equals        | "/tmp"  | {'cwd':'/TMP'}                     | FALSE
            n                 | equals        | 500     | {'n':'500.0'}                      | TRUE
            force             | equals        | true    | {'force':'true'}                   | TRUE
            o                 | equals        | {"a":1} | {'o':{'a':1.0}}                    | TRUE
            a.b               | greater_than  | 100     | {'a':{'b':'500'}}                  | TRUE
            a.b               | greater_than  | 100     | {'a':{'b':100}}                    | FALSE
            n                 | greater_than  | 100     | {'n':'many'}                       | FALSE
            n                 | greater_than  | 100     | {'n':1e99999999999}                | UNKNOWN
            n                 | less_than     | 0       | {'n':-0.01}                        | TRUE
            n                 | exists        | false   | {'n':null}                         | TRUE
            n                 | exists        | true    | {'n':[]}                           | TRUE
            n                 | exists        | false   | null                               | TRUE
            """)
    void readsItsParam(String param, String test, String value, String arguments, Truth expected) {
        ValueTest valueTest =
                switch (test.replaceFirst(".* ", "")) {
                    case "contains" -> new ValueTest.Contains(value);
                    case "matches" -> new ValueTest.Matches(TextPattern.glob(value));
                    case "equals" -> new ValueTest.Equals(Json.tryRead(value));
                    case "greater_than" -> new ValueTest.GreaterThan(new BigDecimal(value));
                    case "less_than" -> new ValueTest.LessThan(new BigDecimal(value));
                    default -> new ValueTest.Exists(Boolean.parseBoolean(value));
                };
        Condition condition = new Condition.OnParam(
                new ParamPath(param), valueTest, test.startsWith("every"), test.startsWith("not"));

        assertThat(condition.holds(new JudgedCall(
                        new ToolCall(Tool.function("t"), Arguments.parse(arguments.replace('\'', '"'))),
                        ToolEntry.OTHER,
                        Situation.NONE)))
                .isEqualTo(expected);
    }

    @Test
    void callsAboveLetsExactlyThatManyBy() {
        Condition condition = new Condition.CallsAbove(2, Duration.ofHours(1), false);

        assertThat(LongStream.range(0, 4)
                        .mapToObj(earlier -> condition.holds(new JudgedCall(
                                new ToolCall(Tool.function("t"), Arguments.NONE),
                                ToolEntry.OTHER,
                                Situation.NONE.counting(window -> earlier)))))
                .containsExactly(Truth.FALSE, Truth.FALSE, Truth.TRUE, Truth.TRUE);
    }
}
