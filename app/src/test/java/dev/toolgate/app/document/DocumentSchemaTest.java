package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentSchemaTest {
    private static final JsonNode SOURCE = Json.tryRead(DocumentSchema.text());
    private static final SchemaRegistry VALIDATOR = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7);
    private static final Schema SCHEMA = VALIDATOR.getSchema(DocumentSchema.text());

    /** For each set of keys in the schema, documents with a gap for more of its entries. */
    private static final Map<String, List<String>> PLACES = Map.ofEntries(
            Map.entry("", List.of("{@}")),
            Map.entry("policy", List.of("policies: [{@}]")),
            Map.entry("applies_to", List.of("policies: [{applies_to: {@}}]")),
            Map.entry("rule", List.of("policies: [{rules: [{@}]}]")),
            Map.entry(
                    "condition",
                    List.of(
                            "policies: [{rules: [{when: [{@}]}]}]",
                            "policies: [{rules: [{when: [{matches: a, @}]}]}]",
                            "policies: [{rules: [{when: [{calls_above: 1, @}]}]}]",
                            "policies: [{rules: [{when: [{arguments_are: {}, @}]}]}]",
                            "policies: [{rules: [{when: [{after: {}, @}]}]}]")),
            Map.entry("other_call", List.of("policies: [{rules: [{when: [{after: {@}}]}]}]")),
            Map.entry("earlier_call", List.of("policies: [{tests: [{earlier: [{@}]}]}]")),
            Map.entry("exception", List.of("policies: [{rules: [{except: [{@}]}]}]")),
            Map.entry("tool", List.of("tools: [{@}]")),
            Map.entry("term", List.of("policies: [{rules: [{tool: {@}}]}]")),
            Map.entry("test", List.of("policies: [{tests: [{@}]}]")),
            Map.entry("defaults", List.of("defaults: {@}")),
            Map.entry("upstream", List.of("upstreams: [{@}]")),
            Map.entry("mcp_server", List.of("mcp_servers: [{@}]")),
            Map.entry("variable", List.of("mcp_servers: [{command: [x], env: {A: {@}}}]")),
            Map.entry("rate_limit", List.of("mcp_servers: [{rate_limit: {@}}]")),
            Map.entry("verifier", List.of("verifier: {@}")));

    @Test
    void itIsASchema() {
        assertThat(VALIDATOR
                        .getSchema(SchemaLocation.of(SOURCE.get("$schema").asText()))
                        .validate(DocumentSchema.text(), InputFormat.JSON))
                .isEmpty();
    }

    @Test
    void theExampleTheTemplatesAndGeneratedExportsPass() throws IOException {
        List<String> documents = new ArrayList<>(List.of(Files.readString(Path.of("../examples/toolgate.yaml"))));
        try (Stream<Path> templates = Files.list(Path.of("../examples/templates"))) {
            for (Path template : templates.toList()) documents.add(Files.readString(template));
        }
        String servers = """
                {"$schema": "toolgate.schema.json", "mcp_servers": [
                  {"name": "web", "url": "http://h/mcp", "headers": {"A": "b"}, "rate_limit": {"calls": 6, "per": "1m"}, "timeout_seconds": 5},
                  {"name": "local", "command": ["node", "s.js"], "env": {"A": "b", "C": {"from_env": "D"}}, "scan": "off"}]}""";
        documents.addAll(List.of(
                servers,
                Documents.toYaml(Documents.read(servers.getBytes(UTF_8)).document())));
        for (int seed = 0; seed < 300; seed++)
            documents.add(Documents.toYaml(new RoundTripTest.Maker(new Random(seed * 7919L)).document()));

        assertThat(documents)
                .allSatisfy(
                        document -> assertThat(faults(document)).as(document).isEmpty());
    }

    /** The reader lists its keys and choices when it refuses one. */
    @Test
    void itsKeysAndChoicesAreTheReadersAndEachKeyIsDescribed() {
        Map<String, JsonNode> objects = new HashMap<>(Map.of("", SOURCE));
        SOURCE.get("definitions").properties().stream()
                .filter(each -> each.getValue().has("properties"))
                .forEach(each -> objects.put(each.getKey(), each.getValue()));
        assertThat(objects.keySet()).isEqualTo(PLACES.keySet());

        objects.forEach((name, object) -> {
            Set<String> keys = new HashSet<>();
            for (var key : object.get("properties").properties()) {
                keys.add(key.getKey());
                assertThat(key.getValue().path("description").asText())
                        .as(key.getKey())
                        .isNotBlank();
                if (key.getValue().has("enum")) hasTheReadersChoices(key.getValue(), name, key.getKey());
            }
            assertThat(listed(name, "qqqqqqqq: 1", "the keys here are"))
                    .as(name)
                    .isEqualTo(keys);
        });
        hasTheReadersChoices(SOURCE.at("/definitions/command_kind"), "condition", "dangerous_command");
        hasTheReadersChoices(SOURCE.at("/definitions/sensitive_kind"), "condition", "sensitive");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "polices: []",
                "policies: [{rules: []}]",
                "policies: [{name: a, priority: high}]",
                "policies: [{name: a, default: ask}]",
                "policies: [{name: a, rules: [{tool: bash}]}]",
                "policies: [{name: a, rules: [{tool: bash, action: block}]}]",
                "policies: [{name: a, rules: [{tool: null, action: deny}]}]",
                "policies: [{name: a, rules: [{tool: {glob: a, regex: b}, action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{param: p}], action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{contains: x}], action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{param: p, contains: x, equals: y}], action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{param: p, sensitive: false}], action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{calls_above: 5}], action: deny}]}]",
                "policies: [{name: a, rules: [{when: [{calls_above: 5, within: 1 hour}], action: deny}]}]",
                "policies: [{name: a, tests: [{tool: bash}]}]",
                "defaults: {ask_timeout_seconds: 3601}",
                "upstreams: [{name: u, base_url: example.org}]",
                "upstreams: [{name: u, base_url: 'http://h', api_key: k, api_key_env: K}]",
                "mcp_servers: [{name: s, url: 'http://h', command: [x]}]",
                "mcp_servers: [{name: s, command: node s.js}]",
                "verifier: {frequency: 0}"
            })
    void aTypicalMistakeFailsBothTheSchemaAndTheReader(String document) {
        assertThat(faults(document)).isNotEmpty();
        assertThatThrownBy(() -> Documents.read(document.getBytes(UTF_8))).isInstanceOf(InvalidDocumentException.class);
    }

    private static void hasTheReadersChoices(JsonNode schema, String place, String key) {
        assertThat(schema.get("enum"))
                .extracting(JsonNode::asText)
                .as(key)
                .containsExactlyInAnyOrderElementsOf(listed(place, key + ": qqqqqqqq", "is not one of"));
    }

    private static Set<String> listed(String place, String entry, String before) {
        Set<String> words = new HashSet<>();
        for (String document : PLACES.get(place)) {
            String refusal = org.assertj.core.api.Assertions.catchThrowable(
                            () -> Documents.read(document.replace("@", entry).getBytes(UTF_8)))
                    .getMessage();
            Pattern.compile(before + " (.*)")
                    .matcher(refusal)
                    .results()
                    .forEach(list -> words.addAll(List.of(list.group(1).split(", "))));
        }
        return words;
    }

    /** As YAML 1.2, which editors use, and in which {@code off} is a word. */
    private static List<?> faults(String document) {
        return SCHEMA.validate(
                Documents.parse(document.getBytes(UTF_8), Value::json).toString(), InputFormat.JSON);
    }
}
