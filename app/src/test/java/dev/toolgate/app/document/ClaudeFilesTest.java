package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClaudeFilesTest {
    private static Verdict decide(Documents.Reading reading, String tool, String arguments) {
        return reading.document()
                .evaluator(List.of(), Set.of())
                .decide(
                        Surface.LLM.scope("a", List.of(), "", false),
                        new ToolCall(Tool.function(tool), Arguments.parse(arguments.replace('\'', '"'))),
                        Situation.at(Instant.now(), "/srv/shop"))
                .verdict();
    }

    private static Documents.Reading read(String json) {
        return Documents.read(json.replace('\'', '"').getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '§', textBlock = """
            exec_command → {'cmd': 'ls && sudo id'} → DENY
            Bash → {'command': 'git push origin main'} → DENY
            Bash → {'command': 'git push origin topic'} → ASK
            Bash → {'command': 'git status && npm test'} → ALLOW
            Bash → {'command': 'git status && make'} → DENY
            Bash → {'command': 'npm test -- -u'} → DENY
            write → {'filePath': 'src/a.c'} → ALLOW
            Edit → {'file_path': '/srv/shop/src/keys/a'} → DENY
            Edit → {'file_path': '/srv/shop/a.c'} → DENY
            Read → {'file_path': '/etc/hosts'} → DENY
            Read → {'file_path': 'a.c'} → ALLOW
            mcp__notes__add → {} → ALLOW
            TodoWrite → {} → ALLOW
            """)
    void settingsDenyThenAskThenAllowForEveryClient(String tool, String arguments, Verdict expected) {
        Documents.Reading reading = read("""
                {'hooks': {}, 'permissions': {'defaultMode': 'dontAsk',
                  'allow': ['Bash(git *)', 'Bash(npm test)', 'Bash(ls:*)', 'Read', 'Edit(/src/**)', 'mcp__notes'],
                  'ask': ['Bash(git push:*)'], 'deny': ['Bash(sudo:*)', 'Bash(git * main)', 'Read(keys)', 'Read(//etc/**)']}}""");

        assertThat(reading.warnings()).isEmpty();
        assertThat(decide(reading, tool, arguments)).isEqualTo(expected);
        assertThat(Documents.read(Documents.toYaml(reading.document()).getBytes(UTF_8))
                        .document()
                        .policies())
                .isEqualTo(reading.document().policies());
    }

    @Test
    void whatCannotBeCarriedOverIsNamed() {
        Documents.Reading reading = read("""
                {'permissions': {'deny': ['Write(docs/**)', 'WebFetch(https://a.example)']}, 'mcpServers': {
                  'a': {'type': 'http', 'url': 'http://127.0.0.1:1/${P:-mcp}'}, 'b': {'url': 'http://127.0.0.1:1', 'headers': {'x': '${TOKEN}'}},
                  'c': {'command': 'node', 'args': ['s.js'], 'env': {'K': '${K}'}}, 'd e': {'url': 'http://127.0.0.1:1'}}}""");

        assertThat(reading.document().mcpServers()).map(McpServerSettings::name).containsExactly("a", "c");
        assertThat(reading.document().mcpServers().get(0).url()).endsWith("/mcp");
        assertThat(String.join("\n", reading.warnings()))
                .contains("Write Edit(docs/**)", "domain:example.com", "variable TOKEN", "'d e' is skipped");
    }

    @Test
    void aLiteLlmPatternReadsValuesAsPythonDoes() {
        Documents.Reading reading = read(
                "[{'tool_name': 't', 'decision': 'allow', 'allowed_param_patterns': {'dry': 'True', 'to[]': 'a.*'}}]");

        assertThat(Stream.of(
                                "{'dry': true, 'to': ['ab']}",
                                "{'dry': 'true', 'to': ['ab']}",
                                "{'dry': [true], 'to': ['ab']}",
                                "{'dry': true, 'to': 'ab'}")
                        .map(arguments -> decide(reading, "t", arguments)))
                .containsExactly(Verdict.ALLOW, Verdict.DENY, Verdict.DENY, Verdict.DENY);
    }
}
