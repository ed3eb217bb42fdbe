package dev.toolgate.app.policies.templates;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.document.Documents;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.CallCounts;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.SavedTest;
import dev.toolgate.policy.Surface;
import dev.toolgate.policy.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
                .decide(Surface.LLM.scope(agent, List.of(), "", false), new ToolCall(tool, arguments), CallCounts.NONE)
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
            for (Policy policy : together) {
                assertThat(policy.tests())
                        .allSatisfy(test -> assertThat(verdict(
                                        together,
                                        test.agent(),
                                        Tool.function(test.tool()),
                                        Arguments.of(test.arguments())))
                                .as(
                                        "%s among %s",
                                        test,
                                        together.stream().map(Policy::name).toList())
                                .isEqualTo(test.expect()));
            }
        }
    }

    @Test
    void eachExampleIsATemplateInShadowModeWithTestsBothWaysAndNoWarning() throws IOException {
        assertThat(Path.of("..", "examples", "templates").toFile().list()).hasSameSizeAs(ALL);
        for (PolicyTemplate template : ALL) {
            Documents.Reading example = Documents.read(
                    Files.readAllBytes(Path.of("..", "examples", "templates", template.name() + ".yaml")));
            assertThat(example.warnings()).isEmpty();
            assertThat(template.policy().mode()).isEqualTo(Policy.Mode.SHADOW);
            assertThat(template.policy().tests()).extracting(SavedTest::expect).contains(Verdict.ALLOW, Verdict.DENY);
        }
    }

    @Test
    void codeModeSurvivesAllFourAndOrdinaryWorkAllButReadOnly() {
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
                                verdict(all.subList(0, 3), "", Tool.function(tool), Arguments.parse(arguments)))
                        .as(tool)
                        .isEqualTo(Verdict.ALLOW));
    }
}
