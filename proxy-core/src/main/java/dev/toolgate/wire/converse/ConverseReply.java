package dev.toolgate.wire.converse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.BedrockErrors;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.WireCall;
import dev.toolgate.wire.WrittenBlocks;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and edits a Converse reply. A refused call's block becomes text in the same place, so that no index moves. Calls
 * are found by their keys, whatever an event is named.
 */
final class ConverseReply extends ReplyReader {
    private static final String INDEX = "contentBlockIndex";

    private final Map<Integer, ConverseCall> calls = new HashMap<>();
    private int current = -1;
    private int lastCall = -1;
    private final WrittenBlocks written = new WrittenBlocks();

    @Override
    public Framing binaryFraming() {
        return Framing.EVENTS;
    }

    @Override
    public boolean recognises(ObjectNode body) {
        return body.path("output").isObject();
    }

    @Override
    protected void scan(Frame frame) {
        ObjectNode json = frame.json();
        usage().note(json.path("usage"));
        if (json.has("output") && (json.has(INDEX) || json.has("start") || json.has("delta")))
            throw FrameReader.unreadable("it is both a reply and an event");
        int position = 0;
        for (ObjectNode block : list(json.path("output").path("message"), "content")) {
            text(frame, block, "text", 0);
            ConverseCall call =
                    block.hasNonNull("toolUse") ? found(frame, new ConverseCall(block.get("toolUse"))) : null;
            if (call != null) call.close();
            keep(frame, position++, call == null ? block : block.get("toolUse"), call);
        }
        if (json.has(INDEX) || json.has("start") || json.has("delta")) scanBlock(frame, json);
        if (json.has("stopReason")
                || frame.event().equals("messageStop")
                || frame.event().equals("metadata")) {
            frame.markEnding();
            end();
        }
    }

    private void scanBlock(Frame frame, ObjectNode json) {
        if (!json.path(INDEX).isInt() || json.get(INDEX).intValue() < 0)
            throw FrameReader.unreadable("a block has no index");
        int index = json.get(INDEX).intValue();
        JsonNode begun = json.path("start").path("toolUse");
        JsonNode delta = json.path("delta");
        if (!begun.isMissingNode() && !begun.isNull()) {
            if (calls.containsKey(index)) throw FrameReader.unreadable("two blocks have the index " + index);
            calls.put(index, found(frame, new ConverseCall(begun)));
            keep(frame, index, begun, calls.get(index));
            lastCall = index;
        } else if (index != current && !calls.containsKey(index)) {
            keep(
                    frame,
                    index,
                    delta.has("reasoningContent")
                            ? Json.object().set("reasoningContent", Json.object())
                            : Json.object(),
                    null);
        }
        current = index;
        ConverseCall call = calls.get(index);
        if (delta.hasNonNull("toolUse")) addInput(call, index, delta.get("toolUse"));
        if (call != null) {
            if (call.kind() == WireCall.Kind.CLIENT && !frame.calls().contains(call)) frame.holds(call);
            if (frame.event().equals("contentBlockStop")) call.stop();
        }
        if (delta instanceof ObjectNode holder) text(frame, holder, "text", 0);
        Attempt attempt = attempt();
        if (attempt == null || call != null) return;
        attempt.append(index, "text", Json.text(delta, "text"));
        for (String field : List.of("text", "signature", "redactedContent"))
            attempt.append(index, field, Json.text(delta.path("reasoningContent"), field));
    }

    /** Some clients add input to the call that began last, whatever its index, or take a name from it. */
    private void addInput(@Nullable ConverseCall call, int index, JsonNode use) {
        if (!use.isObject()
                || use.has("name")
                || (use.hasNonNull("input") && !use.get("input").isTextual()))
            throw FrameReader.unreadable("a call's input is not text");
        String fragment = Json.text(use, "input");
        if (call != null && call.isOpen() && index == lastCall) call.add(fragment);
        else if (!fragment.isBlank()) throw FrameReader.unreadable("it has input for no open call");
    }

    private void keep(Frame frame, int position, JsonNode piece, @Nullable WireCall call) {
        Attempt attempt = attempt();
        if (attempt != null)
            attempt.start(frame, position, piece instanceof ObjectNode object ? object : Json.object(), call);
    }

    @Override
    protected void edit(Frame frame, boolean continues, Consumer<Frame> out) {
        ObjectNode json = frame.json();
        Iterator<WireCall> held = frame.calls().iterator();
        if (json.path("output").path("message").get("content") instanceof ArrayNode blocks) {
            for (int i = 0; i < blocks.size(); i++) {
                boolean forClient = blocks.get(i).hasNonNull("toolUse")
                        && new ConverseCall(blocks.get(i).get("toolUse")).kind() == WireCall.Kind.CLIENT;
                String refusal = forClient ? written.verdict(held.next()) : null;
                if (refusal == null) continue;
                blocks.set(i, ConverseDialogue.text(refusal));
                frame.markChanged();
            }
        }
        if (json.has(INDEX)) {
            editBlockEvent(frame, held.hasNext() ? written.verdict(held.next()) : null, out);
            return;
        }
        if (Json.text(json, "stopReason").equals("tool_use") && written.allRefused()) {
            json.put("stopReason", "end_turn");
            frame.markChanged();
        }
        usage().writeTotal(frame, json, "usage");
        if (frame.event().equals("messageStart") ? !isContinued() : !continues) out.accept(frame);
    }

    private void editBlockEvent(Frame frame, @Nullable String refusal, Consumer<Frame> out) {
        int index = written.renumber(frame, INDEX);
        if (refusal == null) {
            out.accept(frame);
        } else if (frame.json().path("start").hasNonNull("toolUse")) {
            out.accept(Frame.named(
                    "contentBlockDelta", Json.object().put(INDEX, index).set("delta", ConverseDialogue.text(refusal))));
            out.accept(Frame.named("contentBlockStop", Json.object().put(INDEX, index)));
        }
    }

    @Override
    protected void restart(Framing framing) {
        calls.clear();
        current = -1;
        lastCall = -1;
        written.nextAttempt();
    }

    @Override
    public Frame keepAlive() {
        return BedrockErrors.keepAlive();
    }

    @Override
    public List<Frame> errorEvents(Failure failure, Framing framing) {
        return List.of(BedrockErrors.event(failure));
    }
}
