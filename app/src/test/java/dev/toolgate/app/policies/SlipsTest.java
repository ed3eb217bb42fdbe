package dev.toolgate.app.policies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.transfer.DocumentCheck;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules as people type them in a hurry. */
class SlipsTest {
    private static List<String> warnings(String rule) {
        return DocumentCheck.of(("policies: [{name: p, rules: [{action: deny, " + rule + "}]}]").getBytes(UTF_8))
                .warnings();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '§', textBlock = """
            tool: 'Bash(git push:*)' → {fact: commands, starts_with: git push}
            tool: 'Read(./.env)' → path_matches: './.env'
            tool: 'bash, shell' → [bash, shell]
            tool: bash|shell → [bash, shell]
            tool: '{bash,shell}' → list
            tool: delete_.* → {search: 'delete_.*'}
            tool: ^bash$ → regex
            tool: /bash/ → {search: bash}
            tool: 'bash?' → letter by letter
            tool: “bash” → Write 'bash'
            tool: '"bash"' → quotes
            tool: "ba\\u200Bsh" → zero width space
            tool: bаsh → Cyrillic
            tool: bahs → Did you mean 'Bash'?
            tool: rm -rf → starts_with: rm -rf
            tool: mcp__billing → mcp__billing__*
            tool: shell → kind: shell
            tool: {regex: delete_*} → 'delete_.*'
            tool: bash, when: {param: command, matches: 'git push.*(--force|-f)'} → reads as a regex
            tool: bash, when: {param: command, matches: rm -rf} → '*rm -rf*'
            tool: bash, when: {param: command, matches: {regex: 'rm\\s+-rf'}} → {search:
            tool: bash, when: {param: command, matches: {search: "\\brm"}} → '\\brm'
            tool: bash, when: {param: command, contains: 'rm\\s+-rf'} → matches: {search:
            tool: bash, when: {param: command, contains: '*rm -rf*'} → no wildcard
            tool: bash, when: {param: command, contains: 'rm -rf, sudo'} → commas and all
            tool: bash, when: {param: command, contains: "rm -rf\\n"} → Write 'rm -rf'
            tool: bash, when: {param: command, contains: push –force} → 'push --force'
            tool: bash, when: {param: command, contains: 'rm  -rf'} → two spaces
            tool: bash, when: {param: command, equals: rm -rf} → starts_with
            tool: bash, when: {param: cmd, contains: rm -rf} → no param 'cmd'
            tool: bash, when: {param: Command, contains: rm -rf} → Did you mean 'command'?
            when: {param: tool_input.command, contains: rm -rf} → Write 'command'
            tool: bash, when: {param: command, starts_with: git push} → fact: commands
            when: {fact: commands, starts_with: 'git push*'} → Write 'git push'
            when: [{fact: commands, starts_with: git push}, {fact: commands, starts_with: npm publish}] → at once
            when: {fact: writes, path_matches: /docs/**} → './docs/**'
            when: {fact: writes, path_matches: '.*\\.pem$'} → .gitignore
            when: {fact: commands, path_matches: '*.pem'} → reads, writes or paths
            when: {fact: hosts, matches: 'https://a.example/*'} → Write 'a.example'
            when: {fact: commands, read_only: true, not: true} → every: true
            """)
    void aRuleThatCannotMeanWhatWasTypedIsWarnedOfWithWhatWasProbablyMeant(String rule, String meant) {
        assertThat(warnings(rule)).anySatisfy(warning -> assertThat(warning).contains(meant));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tool: [bash, 'write_*', mcp__files__write_file, container.exec, delete_files, deploy]",
                "tool: {regex: '(drop|purge)_.*'}",
                "tool: bash, when: {param: command, contains: 'rm -rf *'}",
                "tool: bash, when: {param: command, contains: '| sh'}",
                "tool: bash, when: {param: command, matches: ['git push*', '*sudo *']}",
                "tool: read, when: {param: path, matches: ['*.env', '.env.*', '*/.*', '/etc/*']}",
                "tool: query, when: {param: sql, contains: 'select * from users'}",
                "when: {fact: paths, path_matches: ['*.{pem,key}', '.env.*', '/etc/**', 'db/**/*.sql']}",
                "kind: write"
            })
    void aSoundRuleIsNot(String rule) {
        assertThat(warnings(rule)).isEmpty();
    }
}
