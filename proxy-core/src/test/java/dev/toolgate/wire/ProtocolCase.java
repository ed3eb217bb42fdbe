package dev.toolgate.wire;

import static dev.toolgate.testing.Rules.contains;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.AppliesTo;
import dev.toolgate.policy.Policy;
import dev.toolgate.policy.Rule;
import dev.toolgate.testing.Rules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/**
 * One exchange from a file in resources/cases. The policy denies the tool bash, the tools sh and execute_command where a command holds
 * "rm -rf", and the tools in {@code deny}; its message is "No."
 *
 * @param request laid over the format's smallest request
 * @param get a path to fetch, in place of a request
 * @param says the text of an ordinary reply, which is tried in every format, whole and streamed
 * @param stream the provider's events, as {@link Envelopes} completes them; a string is sent as it stands
 * @param array the same, as a streamed JSON array
 * @param next the events of the provider's second reply
 * @param upstream values in what the provider got, by JSON pointer; null for one that must be absent
 * @param client the same for what the client got; a stream counts as the list of its events
 * @param text with {@code calls}, what the provider's SDK reads from the client's bytes
 * @param recorded each event's outcome, origin and tool
 * @param then the request that follows
 */
record ProtocolCase(
        List<String> deny,
        Policy.OnBlock onBlock,
        String path,
        String get,
        Map<String, String> headers,
        ObjectNode request,
        String says,
        JsonNode whole,
        List<JsonNode> stream,
        List<JsonNode> array,
        List<JsonNode> next,
        Map<String, JsonNode> upstream,
        Integer status,
        boolean unchanged,
        List<String> has,
        List<String> lacks,
        Map<String, JsonNode> client,
        String text,
        List<String> calls,
        List<String> recorded,
        ProtocolCase then) {

    static final String MESSAGE = "No.";

    /** The cases of a file, by name. Its entry "parts" only holds anchors. */
    static Map<String, ProtocolCase> read(String file) {
        ObjectMapper mapper = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
        for (Class<?> type : List.of(List.class, Map.class))
            mapper.configOverride(type).setSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY));
        LoaderOptions options = new LoaderOptions();
        options.setAllowDuplicateKeys(false);
        options.setMaxAliasesForCollections(1000);
        Map<String, Object> entries =
                new Yaml(options).load(ProtocolCase.class.getResourceAsStream("/cases/" + file + ".yaml"));
        entries.remove("parts");
        return mapper.convertValue(
                entries, new com.fasterxml.jackson.core.type.TypeReference<LinkedHashMap<String, ProtocolCase>>() {});
    }

    Policy policy() {
        List<Rule> rules = new ArrayList<>(List.of(
                Rules.deny("bash"),
                Rules.deny("sh", contains("*", "rm -rf")),
                Rules.deny("execute_command", contains("command", "rm -rf"))));
        deny.forEach(tool -> rules.add(Rules.deny(tool)));
        return new Policy(
                "cases",
                Policy.Mode.ENFORCE,
                0,
                AppliesTo.EVERYTHING,
                rules,
                Action.NEXT,
                Policy.Definitions.STRIP,
                onBlock == null ? Policy.OnBlock.REWRITE : onBlock,
                MESSAGE,
                List.of(),
                Set.of());
    }
}
