package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.wire.RequestBody;
import java.util.Set;

/**
 * A thinking block's signature covers the system prompt, the tools and all earlier messages. Once Toolgate has changed
 * one of those, the provider refuses the block for the rest of the conversation, unless the request is mended.
 */
public final class BoundThinking {
    /** Must be among a request's betas for {@link #letProviderDrop}. */
    public static final String BETA = "thinking-binding-controls-2026-08-01";

    private static final String BEHAVIOUR = "prefix_mismatch_behavior";

    private BoundThinking() {}

    public static boolean isRefusal(String errorBody) {
        return errorBody.contains("bound to a different conversation");
    }

    /** Whether the client has asked to be refused rather than lose a block. */
    public static boolean clientWantsError(RequestBody request) {
        return Json.text(request.get("thinking").path("block_binding"), BEHAVIOUR)
                .equals("error");
    }

    /**
     * Asks the provider to drop the blocks that no longer fit, and says whether the request could take that.
     *
     * @param binds whether the model is known to bind its thinking, and so to think without being asked
     */
    public static boolean letProviderDrop(RequestBody request, boolean binds) {
        if (!request.mayHold("messages", "thinking\"")) return false;
        ObjectNode thinking = request.get("thinking") instanceof ObjectNode given
                ? given
                : Json.object().put("type", binds || lastReplyThought(request) ? "adaptive" : "disabled");
        if (!Set.of("enabled", "adaptive").contains(Json.text(thinking, "type"))) return false;
        thinking.set("block_binding", Json.object().put(BEHAVIOUR, "drop_block"));
        request.set("thinking", thinking);
        return true;
    }

    /** Takes all thinking out of the history, for a host that knows no other way. Says whether there was any. */
    public static boolean remove(RequestBody request) {
        boolean removed = false;
        for (ObjectNode message : Json.objects(request.get("messages"))) {
            if (!(message.get("content") instanceof ArrayNode blocks)
                    || !Json.removeIf(blocks, BoundThinking::isThinking)) continue;
            if (blocks.isEmpty()) blocks.add(AnthropicDialogue.text("(no reply)"));
            removed = true;
        }
        if (removed) request.touch("messages");
        return removed;
    }

    private static boolean lastReplyThought(RequestBody request) {
        return request.items("messages").stream()
                .filter(item -> item.role().equals("assistant"))
                .reduce((earlier, later) -> later)
                .filter(item ->
                        request.read(item.span()).path("content").valueStream().anyMatch(BoundThinking::isThinking))
                .isPresent();
    }

    private static boolean isThinking(JsonNode block) {
        return Json.text(block, "type").endsWith("thinking");
    }
}
