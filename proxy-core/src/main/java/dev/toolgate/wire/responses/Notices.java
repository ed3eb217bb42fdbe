package dev.toolgate.wire.responses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.RequestBody;
import java.util.ArrayList;
import java.util.List;

/** The messages that stand in a reply for refused calls. The provider knows nothing of one that a client sends back. */
final class Notices {
    static final String ID = "msg_toolgate_";

    private Notices() {}

    /** Reasoning must be followed by the item that it led to. A notice steps aside for that item; with none left, the reasoning goes. */
    static void forget(RequestBody request) {
        if (!request.mayHold("input", ID) || !request.get("input").isArray()) return;
        ArrayNode input = request.editList("input");
        List<JsonNode> mended = new ArrayList<>();
        for (int i = 0; i < input.size(); i++) {
            if (!isNotice(input.get(i))) {
                mended.add(input.get(i));
                continue;
            }
            int next = i;
            while (isNotice(input.path(next))) next++;
            int reasoning = mended.size();
            while (reasoning > 0 && isReasoning(mended.get(reasoning - 1))) reasoning--;
            boolean callFollows = Json.text(input.path(next), "type").endsWith("_call")
                    || Json.text(input.path(next), "id").startsWith("fc_");
            if (!callFollows) mended.subList(reasoning, mended.size()).clear();
            if (input.get(i).has("content"))
                mended.add(reasoning, ((ObjectNode) input.get(i)).remove(List.of("id", "status")));
        }
        input.removeAll().addAll(mended);
    }

    private static boolean isNotice(JsonNode item) {
        return Json.text(item, "id").startsWith(ID);
    }

    static boolean isReasoning(JsonNode item) {
        return Json.text(item, "type").equals("reasoning")
                || Json.text(item, "id").startsWith("rs_");
    }
}
