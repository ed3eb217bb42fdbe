package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
    private static final String CLEAN =
            "policies:\n  - name: café\n    rules:\n      - {id: a, tool: bash, action: deny}\n";

    private static Document read(String text) {
        return Documents.read(text.getBytes(UTF_8)).document();
    }

    private static List<String> faults(String text) {
        return catchThrowableOfType(InvalidDocumentException.class, () -> read(text)).faults().stream()
                .map(Fault::toString)
                .toList();
    }

    @Test
    void everyFaultIsListedWithItsLineAndPath() {
        assertThat(faults("""
                policies:
                  - name: a
                    mode: loud
                    priority: 1.5
                    rules:
                      - {id: x, tool: bash, acton: deny}
                      - {id: x, tool: {regex: "(oops"}, action: deny}
                      - tool: bash
                        tool: sh
                  - name: a
                colour: blue
                """))
                .containsExactly(
                        "line 3, policies[0].mode: 'loud' is not one of enforce, shadow, off",
                        "line 4, policies[0].priority: must be a whole number from -2147483648 to 2147483647",
                        "line 6, policies[0].rules[0].acton: unknown key 'acton'; did you mean 'action'?",
                        "line 7, policies[0].rules[1].tool.regex: '(oops' is not a regex: Unclosed group",
                        "line 7, policies[0].rules[1]: the rule id 'x' is used twice, first on line 6",
                        "line 8, policies[0].rules[2].action: is required",
                        "line 9, policies[0].rules[2]: the key 'tool' is used twice, first on line 8",
                        "line 10, policies[1]: the policy name 'a' is used twice, first on line 2",
                        "line 11, colour: unknown key 'colour'; the keys here are upstreams, defaults, policies, verifier, mcp_servers, tools, prompts, $schema");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tool: *                                   | put a pattern that starts with * in quotes
            tool: {regex: "\\d+"}                     | put a regex in single quotes
            tool: !bash x                             | the tag '!bash' is not supported
            tool:                                     | tool: has no value
            tool: {glob: a, regex: b}                 | takes one form, but has glob and regex
            tool: "a\\0"                              | cannot be stored
            when: {param: a}                          | needs one test: equals, contains,
            when: {param: a, contains: [x]}           | expected text, found a list
            when: {param: a..b, exists: true}         | 'a..b' is not a param
            when: {param: a, exists: maybe}           | 'maybe' is not true or false
            when: {param: a, less_than: 1e999999999}  | is not a number of at most 100 digits
            when: {calls_above: 3}                    | when.within: is required
            when: {calls_above: 3, within: 8d}        | must be from 1s to 7d
            """)
    void aFaultyRuleIsRefusedWithItsCause(String line, String cause) {
        assertThat(faults("policies:\n- name: p\n  rules:\n  - action: deny\n    " + line + "\n"))
                .singleElement()
                .asString()
                .startsWith("line 5")
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "base_url: 'https://me:hunter2@host/v1'", "base_url: 'https://host/v1?key=hunter2'",
                        "base_url: 'hunter2 x'",
                "base_url: 'http://h', api_key_env: sk-hunter2", "base_url: 'http://h', api_key: hunter2é",
                        "api_key: 'hunter2",
                "base_url: 'http://h', api_key: hunter2, api_key_env: KEY",
                        "base_url: 'http://h', api_key_env: TOOLGATE_SECRET_KEY"
            })
    void aFaultyUpstreamIsRefusedWithoutRepeatingItsSecret(String keys) {
        assertThat(faults("upstreams: [{name: u, " + keys + "}]"))
                .singleElement()
                .asString()
                .doesNotContain("hunter2");
    }

    static Stream<byte[]> savedOtherwise() {
        return Stream.of(
                ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8),
                CLEAN.getBytes(StandardCharsets.UTF_16),
                CLEAN.getBytes(StandardCharsets.UTF_16LE),
                CLEAN.getBytes(ISO_8859_1),
                CLEAN.indent(4).replace("deny", "Deny").getBytes(UTF_8),
                "{policies: {name: café, rules: {<<: {id: a, action: allow}, tool: [bash], action: deny}}}"
                        .getBytes(UTF_8),
                "{\n\t\"policies\": [{\"name\": \"café\",\n\t\"rules\": [{\"id\": \"a\", \"tool\": \"bash\", \"action\": \"deny\"}]}]}"
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedOtherwise")
    void aFileSavedOtherwiseReadsLikeTheCleanOne(byte[] bytes) {
        assertThat(Documents.read(bytes).document()).isEqualTo(read(CLEAN));
    }

    @Test
    void wordsAndNumbersKeepTheirSpelling() {
        Policy policy =
                read("policies: [{name: 1.10, mode: off, rules: [{id: no, when: {param: mode, equals: 0755}, action: deny}]}]")
                        .policies()
                        .get(0);
        assertThat(PolicyFormat.write(policy)).hasToString("""
                {"name":"1.10","mode":"off","rules":[{"id":"no","tool":"*","when":[{"param":"mode","equals":"0755"}],"action":"deny"}]}""");
    }

    @Test
    void aRuleWithoutAnIdIsNamedForWhatItDoes() {
        Policy policy =
                read("policies: [{name: p, rules: [{tool: bash, action: deny}, {action: allow}, {id: deny-bash, action: ask}]}]")
                        .policies()
                        .get(0);
        assertThat(policy.rules()).extracting(Rule::id).containsExactly("deny-bash-2", "allow-any", "deny-bash");
    }

    @Test
    void jsonFaultsHaveLinesToo() {
        assertThat(faults("{\"policies\": [],\n\"policies\": []}"))
                .containsExactly("line 2: the key 'policies' is used twice, first on line 1");
        assertThat(faults("{\"policies\":\n[")).singleElement().asString().startsWith("line 2: not valid JSON");
        assertThat(faults("{\"api_key\": hunter2}"))
                .containsExactly("line 1: not valid JSON: a word without its quotes");
        assertThat(faults("{}\n{}")).containsExactly("line 2: more follows the end of the JSON");
    }

    @Test
    void sizeDepthAndAliasesAreBounded() {
        String doubling = IntStream.range(1, 40)
                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(joining());
        assertThat(faults("a0: &a0 x\n" + doubling).get(0)).contains("holds too much");
        assertThat(faults("policies: &loop [*loop]").get(0)).contains("nested more than 64 deep");
        assertThat(faults("{\"policies\": " + "[".repeat(5000)).get(0)).contains("nested more than 64 deep");
        assertThat(faults("policies: " + "[".repeat(5000)).get(0)).containsIgnoringCase("nesting depth");
        assertThat(faults(" ".repeat(Documents.MAX_BYTES + 1))).containsExactly("the document is larger than 10 MiB");
        assertThat(faults("policies: [" + "x,".repeat(150) + "]")).hasSize(101).endsWith("and 50 more faults");
        assertThat(faults("# nothing\n")).containsExactly("the document is empty");
    }

    @Test
    void aCharacterOfTwoUnitsIsReadAtAnyOffset() {
        for (String start : List.of("a", "ab")) {
            String message = start + "🙂".repeat(2000);
            assertThat(read("policies: {name: p, message: " + message + "}")
                            .policies()
                            .get(0)
                            .message())
                    .isEqualTo(message);
        }
    }
}
