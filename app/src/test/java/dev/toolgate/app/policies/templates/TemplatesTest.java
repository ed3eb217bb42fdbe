package dev.toolgate.app.policies.templates;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import dev.toolgate.policy.check.SavedTests;
import dev.toolgate.policy.check.Warnings;
import dev.toolgate.testing.Rules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.ClassPathResource;

class TemplatesTest {
    private static final List<PolicyTemplate> ALL = new PolicyTemplates().all();

    private static Verdict verdict(List<Policy> policies, String agent, Tool tool, Arguments arguments) {
        var evaluator = new Evaluator(
                List.of(),
                policies.stream()
                        .map(policy -> policy.withMode(Policy.Mode.ENFORCE))
                        .toList(),
                Defaults.STOCK);
        return evaluator
                .decide(Surface.LLM.scope(agent, List.of(), "", false), new ToolCall(tool, arguments), Situation.NONE)
                .verdict();
    }

    @ParameterizedTest
    @CsvSource({"/home/me/project, ''", "~/work/app, ci-*", "C:\\work\\app, reviewer", "., ''"})
    void everySavedTestHoldsWhicheverTemplatesAreEnforcedTogether(String root, String agent) {
        for (int chosen = 1; chosen < 1 << ALL.size(); chosen++) {
            List<Policy> together = new ArrayList<>();
            for (int i = 0; i < ALL.size(); i++)
                if ((chosen >> i & 1) == 1)
                    together.add(PolicyTemplate.forAgent(ALL.get(i).rootedAt(root), agent));
            for (Defaults defaults :
                    List.of(Defaults.STOCK, new Defaults(Verdict.DENY, Verdict.DENY, Verdict.DENY, 0))) {
                var enforced = new Evaluator(
                        List.of(),
                        together.stream()
                                .map(policy -> policy.withMode(Policy.Mode.ENFORCE))
                                .toList(),
                        defaults);
                assertThat(SavedTests.failures(enforced, Instant.now(), List::of))
                        .isEmpty();
            }
        }
    }

    @Test
    void anOlderTemplateIsOfferedTheNewOneWithItsRootItsModeAndTheOperatorsOwnRules() throws IOException {
        Policy released = Documents.read(new ClassPathResource("released/stay-in-project.yaml").getContentAsByteArray())
                .document()
                .policies()
                .get(0);
        Policy stored = released.withMode(Policy.Mode.ENFORCE)
                .withRules(Stream.concat(released.rules().stream(), Stream.of(Rules.deny("deploy")))
                        .toList());
        var templates = new PolicyTemplates();

        Policy newer = templates.successorOf(stored).inPlaceOf(stored);

        assertThat(newer.rules()).map(Rule::id).containsExactly("deny-deploy", "outside-project");
        assertThat(newer.mode()).isEqualTo(Policy.Mode.ENFORCE);
        assertThat(PolicyFormat.toYaml(newer)).contains("[\"/home/me/project\", \"/tmp\"");
        assertThat(templates.successorOf(newer)).isNull();
    }

    @Test
    void eachExampleIsATemplateInShadowModeWithTestsBothWaysAndNoWarning() throws IOException {
        assertThat(Path.of("..", "examples", "templates").toFile().list()).hasSameSizeAs(ALL);
        for (PolicyTemplate template : ALL) {
            Documents.Reading example = Documents.read(
                    Files.readAllBytes(Path.of("..", "examples", "templates", template.name() + ".yaml")));
            assertThat(example.warnings()).isEmpty();
            assertThat(Warnings.of(List.of(template.policy()), Instant.now())).isEmpty();
            assertThat(template.policy().mode()).isEqualTo(Policy.Mode.SHADOW);
            assertThat(template.policy().tests())
                    .extracting(SavedTest::expect)
                    .contains(Action.NEXT)
                    .containsAnyOf(Action.DENY, Action.ASK);
        }
    }

    @Test
    void codeModeSurvivesThemAllAndOrdinaryWorkAllButReadOnly() {
        List<Policy> all =
                ALL.stream().map(template -> template.rootedAt("/srv/app")).toList();
        assertThat(verdict(
                        all, "", new Tool("exec", null, "custom"), Arguments.freeForm("await tools.update_plan({})")))
                .isEqualTo(Verdict.ALLOW);
        Map.of(
                        "Bash",
                        "{\"command\": \"npm test && git commit -am 'Mail dev@example.com'\"}",
                        "write_stdin",
                        "{\"chars\": \"\\u0003\"}",
                        "local_shell",
                        "{\"command\": [\"git\", \"status\"], \"working_directory\": \"/srv/app\"}",
                        "Write",
                        "{\"file_path\": \"/srv/app/a.sh\", \"content\": \"rm -rf /tmp/x\"}",
                        "apply_patch",
                        "{\"input\": \"*** Begin Patch\\n*** Add File: a.txt\\n+/etc/hosts\\n*** End Patch\"}")
                .forEach((tool, arguments) -> assertThat(
                                verdict(all.subList(0, 4), "", Tool.function(tool), Arguments.parse(arguments)))
                        .as(tool)
                        .isEqualTo(Verdict.ALLOW));
    }
}
