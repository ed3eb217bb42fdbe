package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolgate.call.Tool;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SourceFormatsTest {
    private static Documents.Reading read(String text) {
        return Documents.read(text.getBytes(UTF_8));
    }

    private static String warnings(String text) {
        return String.join("\n", read(text).warnings());
    }

    private static List<Verdict> verdicts(String text, String... tools) {
        var evaluator = new Evaluator(List.of(), read(text).document().policies(), Defaults.STOCK);
        return Stream.of(tools)
                .map(tool ->
                        evaluator.deniesAlways(Surface.LLM.scope("any", List.of("m"), "", false), Tool.function(tool))
                                        == null
                                ? Verdict.ALLOW
                                : Verdict.DENY)
                .toList();
    }

    private static String guardrail(String name, String params) {
        return "- {guardrail_name: " + name + ", litellm_params: {guardrail: tool_permission, " + params + "}}\n";
    }

    @Test
    void anAllowedPatternBeatsABlockedOneAndBothAreFoundAnywhere() {
        String list =
                "- {name: p, model_pattern: .*, default_policy: Allow, blocked_patterns: rm_.*, allowed_patterns: [_tmp]}";
        assertThat(verdicts(list, "RM_all", "confirm_order", "rm_tmp", "ls"))
                .containsExactly(Verdict.DENY, Verdict.DENY, Verdict.ALLOW, Verdict.ALLOW);
        assertThat(warnings(list)).contains("'rm_.*' (also blocks confirm_order)");
        assertThat(verdicts("enabled: false\naccess_policies:\n" + list, "rm_all"))
                .containsExactly(Verdict.ALLOW);
    }

    @Test
    void aPasteLosesItsMarkdownFenceAndANoBreakSpaceIsNamed() {
        assertThat(verdicts("```yaml\n- {tool_name: a, decision: allow}\n```\n", "a", "b"))
                .containsExactly(Verdict.ALLOW, Verdict.DENY);
        assertThatThrownBy(() -> read("- id: a\n  tool_name:\u00A0a\n  decision: allow"))
                .hasMessageContaining("line 2 has a no-break space");
    }

    @Test
    void aHiddenPolicyAndAChangedOrderAreWarnedOf() {
        assertThat(read("""
                - {name: broad, model_pattern: gpt, default_policy: allow, priority: 5}
                - {name: narrow, model_pattern: gpt-5, default_policy: allow, priority: 5}
                - {name: all, model_pattern: .*, default_policy: allow, priority: 3}
                - {name: late, model_pattern: claude, default_policy: allow}
                """).warnings())
                .satisfiesExactly(
                        order -> assertThat(order).contains("line 1", "'narrow'", "tried before 'broad'"),
                        hidden -> assertThat(hidden)
                                .contains("line 4", "'late' never decides", "default: next on 'all'"));
    }

    @Test
    void aForeignKeyIsWarnedOfAndAMisspelledOneIsRefused() {
        assertThat(warnings("""
                logging: {level: debug}
                session:
                  quality_verifier_colour: red
                  tool_call_reactor:
                    access_policies: [{name: p, model_pattern: m, default_policy: allow, owner: ops}]
                """)).contains("'logging'", "'quality_verifier_colour'", "'owner'");
        assertThatThrownBy(() -> read("- {name: p, model_pattern: m, default_policy: allow, blocked_pattern: x}"))
                .hasMessageContaining("did you mean 'blocked_patterns'");
    }

    @Test
    void aDefaultOfDenyWarnsOfTheEssentialToolsThatItCatches() {
        assertThat(warnings("defaults: {llm: deny}")).contains("Codex's exec", "Cline's attempt_completion");
        assertThat(warnings("policies: [{name: p, default: deny, rules: [{tool: exec, action: allow}]}]"))
                .contains("attempt_completion")
                .doesNotContain("Codex");
        assertThat(warnings("policies: [{name: p, default: deny, applies_to: {surface: mcp}}]"))
                .isEmpty();
    }

    @Test
    void bareLiteLlmRulesKeepCaseAndTellGlobsFromRegexes() {
        assertThat(verdicts("""
                - {id: a, tool_name: "git_*", decision: Allow}
                - {id: a, tool_name: "(ab)*c", decision: allow}
                """, "git_log", "Git_log", "ababc", "abcd"))
                .containsExactly(Verdict.ALLOW, Verdict.DENY, Verdict.ALLOW, Verdict.DENY);
    }

    @Test
    void aCallMustPassEveryGuardrailAndOtherKindsAreSkipped() {
        String file = "guardrails:\n"
                + guardrail("one", "rules: [{tool_name: 'a|b', decision: allow}]")
                + guardrail("two", "default_action: allow, rules: [{tool_name: b, decision: deny}]")
                + "- {guardrail_name: masks, litellm_params: {guardrail: presidio, mode: pre_call}}";
        assertThat(verdicts(file, "a", "b", "c")).containsExactly(Verdict.ALLOW, Verdict.DENY, Verdict.DENY);
        assertThat(warnings(file)).contains("'masks' is skipped", "without default_on");
    }

    @Test
    void aGuardrailsModeAndActionSayHowItBlocks() {
        String list = guardrail("a", "mode: [pre_call, post_call]")
                + guardrail("b", "mode: post_call, default_on: false")
                + guardrail("c", "mode: pre_call, on_disallowed_action: Rewrite");
        assertThat(read(list).document().policies())
                .extracting(policy -> policy.mode() + " " + policy.definitions() + " " + policy.onBlock())
                .containsExactly("ENFORCE REJECT ERROR", "OFF KEEP ERROR", "ENFORCE STRIP REWRITE");
    }

    @Test
    void modelsThatShareAnAccountBecomeOneUpstream() {
        var reading = read("""
                model_list:
                - {model_name: big, litellm_params: {model: openai/gpt-5, api_key: os.environ/TEAM_KEY, rpm: 9}}
                - {model_name: small, litellm_params: {model: gpt-5-mini, api_key: os.environ/TEAM_KEY}}
                - {model_name: near, litellm_params: {model: anthropic/c, api_base: "http://127.0.0.1:9/v1/messages"}}
                - {model_name: far, litellm_params: {model: bedrock/c, aws_secret_access_key: hush}}
                - {model_name: big, litellm_params: {model: groq/other}}
                """);
        assertThat(reading.document().upstreams())
                .extracting(up -> up.name() + " " + up.baseUrl() + " " + up.apiKeyEnv() + " " + up.aliases())
                .containsExactly(
                        "litellm-openai https://api.openai.com/v1 TEAM_KEY {big=gpt-5, small=gpt-5-mini}",
                        "litellm-anthropic http://127.0.0.1:9 null {near=c}");
        assertThat(reading.warnings().toString())
                .contains("'rpm'", "'far' is skipped", "'big' is listed again")
                .doesNotContain("hush");
    }
}
