package dev.toolgate.app.approvals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.launch.secrets.Fingerprint;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.Tool;
import dev.toolgate.json.Json;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import java.util.Map;
import java.util.TreeMap;

/** What an approval is good for: the agent, the tool and all arguments but labels, whatever their spacing and key order. */
final class CallIdentity {
    private CallIdentity() {}

    /** A script's call is bound to its script, which gives its variables their values. */
    static String of(Context from, ApprovalStore.Asked asked) {
        Tool tool = asked.call().tool();
        Arguments arguments = asked.call().arguments();
        return Fingerprint.of(Json.bytes(Json.array()
                .add(from.agent())
                .add(from.verified())
                .add(from.server())
                .add(tool.name())
                .add(tool.namespace())
                .add(tool.type())
                .add(asked.script())
                .add(
                        arguments.readable()
                                ? sorted(Catalog.entryOf(
                                                asked.call(), from.surface().toServer())
                                        .unlabelled(arguments.tree()))
                                : TextNode.valueOf(arguments.text()))));
    }

    private static JsonNode sorted(JsonNode node) {
        if (node.isArray()) {
            ArrayNode items = Json.array();
            for (JsonNode item : node) items.add(sorted(item));
            return items;
        }
        if (!node.isObject()) return node;
        Map<String, JsonNode> fields = new TreeMap<>();
        for (Map.Entry<String, JsonNode> field : node.properties())
            fields.put(field.getKey(), sorted(field.getValue()));
        return Json.object().setAll(fields);
    }
}
