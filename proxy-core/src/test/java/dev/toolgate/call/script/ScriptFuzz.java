package dev.toolgate.call.script;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import java.util.List;

/** The reader never fails, and a call on the first line is found, or the script may call any tool. Nothing is run. */
public final class ScriptFuzz implements FuzzTarget {
    @Override
    public List<byte[]> seeds() {
        return Fuzzer.utf8(
                "const r = await tools.exec_command({cmd: \"ls\", n: -1.5e3, list: [true, null, `a\\n`]}); text(r.output)",
                "await Promise.all([tools.a('\\x41\\u{1F600}\\u0041'), tools.b({['k']: (1), ...rest, cmd})])",
                "class A { f() { return this.x[`constructor`] } } /* tools */ for (const x of y) tools?.c(x)",
                "const t = tools; await t[\"exec_\" + \"command\"]({\"cmd\": `rm ${a}`})");
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        new CodeMode().read(text);
        assertThat(CodeMode.callsIn("tools.wipe({});\n" + text))
                .as(text)
                .map(ToolCall::tool)
                .containsAnyOf(Tool.function("wipe"), Tool.UNKNOWN);
    }
}
