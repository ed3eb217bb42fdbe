package dev.toolgate.app.policies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.document.Documents;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.policy.check.Warning;
import dev.toolgate.policy.check.Warnings;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class PolicyChecksTest {
    private static List<Policy> read(String policies) {
        return Documents.read(("policies: [" + policies + "]").getBytes(UTF_8))
                .document()
                .policies();
    }

    private static List<String> failures(String policies) {
        return SavedTests.failures(new Evaluator(List.of(), read(policies), Defaults.STOCK), Instant.now(), List::of)
                .stream()
                .map(Object::toString)
                .toList();
    }

    private static List<String> warnings(String policies) {
        return Warnings.of(read(policies), Instant.now()).stream()
                .map(Warning::text)
                .toList();
    }

    @Test
    void aShadowPolicyIsEnforcedForItsOwnTestsAloneAndOneThatIsOffHasNoneRun() {
        assertThat(failures("""
                {name: a, mode: shadow, default: deny, tests: [{tool: x, expect: deny}]},
                {name: b, tests: [{tool: x, expect: allow}]},
                {name: c, mode: 'off', tests: [{tool: x, expect: ask}]}""")).isEmpty();
    }

    @Test
    void onlyItsOwnShadowRuleFailsATestThatExpectsAllow() {
        assertThat(failures("""
                {name: a, rules: [{id: mark, tool: x, action: shadow}], tests: [{tool: x, expect: allow}]},
                {name: b, tests: [{tool: x, expect: allow}]}"""))
                .containsExactly(
                        "Test 1 of policy 'a' fails: a call of 'x' expects allow, but gets shadow from rule 'mark' of policy 'a'");
    }

    @Test
    void aRuleCanNeverMatchOnlyIfEarlierOnesTakeAllOfItsCalls() {
        assertThat(warnings("""
                {name: p, rules: [
                  {id: mark, tool: '*', action: shadow},
                  {id: reads, tool: 'read_*', action: allow},
                  {id: wipe, tool: bash, when: [{param: c, contains: 'rm -'}], action: deny},
                  {id: dead, tool: ['READ_f*', bash], when: [{param: c, contains: rm -rf}], action: ask},
                  {id: partly, tool: [read_file, write], action: deny},
                  {id: absurd, tool: x, when: [{param: c, equals: 1}, {param: c, exists: false}], action: deny},
                  {id: wider, tool: bash, action: deny}]}"""))
                .containsExactly(
                        "Rule 'dead' of policy 'p' can never match: its calls are taken first by rule 'reads' and rule 'wipe'.",
                        "Rule 'absurd' of policy 'p' can never match: two of its conditions rule each other out.");
    }

    @Test
    void aPolicyIsHiddenOnlyByOneThatEnforcesAndHandsNothingOn() {
        String later = ", {name: b, rules: [{id: r, tool: x, action: deny}]}";
        assertThat(warnings("{name: a, default: allow}" + later))
                .singleElement()
                .asString()
                .startsWith("Policy 'b' never decides: 'a'");
        for (String open : List.of("mode: shadow", "rules: [{tool: x, action: next}]"))
            assertThat(warnings("{name: a, default: allow, " + open + "}" + later))
                    .as(open)
                    .isEmpty();
    }

    @Test
    void aLoosePatternIsShownWithWhatElseItMatches() {
        assertThat(
                        warnings(
                                "{name: p, rules: [{id: r, tool: [{search: read_}, {search: ^get_}, '*file*'], action: allow}]}"))
                .singleElement()
                .asString()
                .contains("'r'", "also allows thread_delete");
    }

    @Test
    void anImportersWarningIsNotRepeated() {
        Documents.Reading reading = Documents.read("""
                session:
                  tool_call_reactor:
                    access_policies:
                      - {name: a, model_pattern: '.*', default_policy: allow, blocked_patterns: [read_]}
                      - {name: b, model_pattern: '.*', default_policy: allow}
                """.getBytes(UTF_8));
        assertThat(Warnings.of(reading.document().policies(), Instant.now()))
                .hasSize(2)
                .allMatch(warning -> warning.isAmong(reading.warnings()));
    }
}
