package dev.toolgate.app.policies;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.app.document.Documents;
import dev.toolgate.app.document.PolicyFormat;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.Fact;
import dev.toolgate.call.FactValue;
import dev.toolgate.call.Facts;
import dev.toolgate.call.KnownClient;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolKind;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Evaluator;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Scope;
import dev.toolgate.policy.Situation;
import dev.toolgate.policy.Surface;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

/** The rows of {@code intent.yaml}. Commands here are only read, never run. */
class IntentTest {
    static Stream<Named<JsonNode>> rows() throws IOException {
        try (InputStream file = IntentTest.class.getResourceAsStream("/intent.yaml")) {
            JsonNode rows = new ObjectMapper().valueToTree(new Yaml().load(file));
            return rows.valueStream().map(row -> Named.of(row.get("name").asText(), row));
        }
    }

    @ParameterizedTest
    @MethodSource("rows")
    void aRuleStopsWhatItIsForAndSparesTheTwins(JsonNode row) throws IOException {
        var evaluator = new Evaluator(List.of(), List.of(policyOf(row)), Defaults.STOCK);
        Situation situation = Situation.at(Instant.now(), row.path("cwd").asText("/home/kim/shop"));
        Scope scope = Surface.LLM.scope("coder", List.of(), "", false);
        List<String> wrong = new ArrayList<>();
        for (String expected : List.of("stops", "spares")) {
            assertThat(calls(row.get(expected))).isNotEmpty();
            calls(row.get(expected)).forEach(call -> {
                Decision decision =
                        evaluator.explainStrictest(scope, call, situation).decision();
                if (decision.verdict().letsThrough() != expected.equals("spares"))
                    wrong.add("\n" + expected + " " + call.arguments().text() + " => "
                            + String.valueOf(decision.message()).replaceFirst(".*\\. (?=.)", ""));
            });
        }
        assertThat(wrong).isEmpty();
    }

    @Test
    void everyClientsSpellingHasItsKindAndItsFact() {
        for (KnownClient client : KnownClient.ALL) {
            Map.of(ToolKind.SHELL, Fact.COMMANDS, ToolKind.READ, Fact.READS, ToolKind.WRITE, Fact.WRITES)
                    .forEach((kind, fact) -> {
                        ToolCall call = client.spell(kind, "notes");
                        if (call == null) return;
                        var facts = new Facts(Catalog.entryOf(call, false), call.arguments(), WorkingFolder.NONE);
                        assertThat(List.of(
                                        facts.kind(),
                                        facts.areGuessed(),
                                        facts.of(fact).stream()
                                                .map(FactValue::text)
                                                .toList()))
                                .as(client.name())
                                .containsExactly(kind, false, List.of("notes"));
                    });
        }
    }

    private static Policy policyOf(JsonNode row) throws IOException {
        if (row.has("template"))
            return Documents.read(Files.readAllBytes(
                            Path.of("../examples/templates", row.get("template").asText() + ".yaml")))
                    .document()
                    .policies()
                    .get(0)
                    .withMode(Policy.Mode.ENFORCE);
        ObjectNode policy = Json.object()
                .put("name", "house")
                .put("default", row.path("default").asText("next"));
        policy.putArray("rules").addObject().put("action", "deny").setAll((ObjectNode) row.get("rule"));
        return PolicyFormat.parse(Json.bytes(policy));
    }

    private static List<ToolCall> calls(JsonNode list) {
        return list.valueStream()
                .flatMap(item -> item.isTextual()
                        ? Stream.of(item.asText().split(" ¦ "))
                                .map(command -> new ToolCall(
                                        Tool.function("Bash"),
                                        Arguments.of(Json.object().put("command", command.replace('¶', '\n')))))
                        : Stream.of(new ToolCall(
                                Tool.function(item.get("tool").asText()), Arguments.of(item.get("arguments")))))
                .toList();
    }
}
