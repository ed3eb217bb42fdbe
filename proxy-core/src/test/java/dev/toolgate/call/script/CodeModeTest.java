package dev.toolgate.call.script;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodeModeTest {
    private static List<ToolCall> callsIn(String script) {
        return CodeMode.callsIn(script);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '¦', textBlock = """
            text((await tools.run({cmd: 'ls', n: -2, on: true})).output) => run {"cmd":"ls","n":-2,"on":true}
            await Promise.all([tools.a(), tools?.b({"k": [`x`]})]) => a {}; b {"k":["x"]}
            tools.a({x: await tools.b({})}) => a {"x":"(unknown)"}; b {}
            text("🙂 é"); tools.run({cmd: "\\x72\\u006d \\u{2d}r\\f é"}) => run {"cmd":"rm -r\\f é"}
            tools.run({cmd: "ls", cmd: "rm"}) => run {"cmd":"rm"}
            tools.run({cmd, dir: "/"}) => run {"cmd":"(unknown)","dir":"/"}
            tools.run({cmd: `rm ${x}`}) => run {"cmd":"(unknown)"}
            tools.run({cmd: "\\162m"}) => run {"cmd":"(unknown)"}
            tools.run({cmd: "ls", ...more}) => run (unknown)
            tools.run({[key]: "rm"}) => run (unknown)
            tools.run({__proto__: {cmd: "rm"}}) => run (unknown)
            tools.run(options) => run (unknown)
            tools.run`rm` => run (unknown)
            tools.apply_patch("*** Begin") => apply_patch {"input":"*** Begin"}
            /* tools.a() */ text("tools.b()" + x.tools); class A { constructor() { this.x = 1 } } => ¦¦
            """)
    void findsEachCallWithWhatIsKnownOfItsArguments(String script, String expected) {
        assertThat(callsIn(script).stream()
                        .map(call -> call.tool().name() + " " + call.arguments().tree())
                        .collect(joining("; "))
                        .replace(" \"(unknown)\"", " (unknown)"))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "const t = tools; t.run({})",
                "tools['run']({})",
                "const {run} = tools",
                "[1].map(tools.run)",
                "tools.run.call(0, {})",
                "f({tools})",
                "eval('1')",
                "new Function('1')()",
                "globalThis.x",
                "t\\u006fols.run({})",
                "(() => {}).constructor('1')()",
                "f['constructor']('1')",
                "await import('x')",
                "this.tools.run({})",
                "tools.valueOf().run({})",
                "tools.run({cmd: ",
                "// note\u2028eval('1')"
            })
    void anyOtherWayToAToolIsACallOfAnUnknownOne(String script) {
        assertThat(callsIn(script)).extracting(ToolCall::tool).contains(Tool.UNKNOWN);
    }

    @Test
    void aScriptTooDeepToReadIsUnknownToo() {
        assertThat(callsIn("[".repeat(5000) + "]".repeat(5000)))
                .extracting(ToolCall::tool)
                .containsExactly(Tool.UNKNOWN);
    }
}
