package dev.toolgate.wire.anthropic;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.BedrockErrors;
import dev.toolgate.wire.DeltaShape;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.StoredReply;
import dev.toolgate.wire.WireCall;
import dev.toolgate.wire.WrittenBlocks;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and edits a Messages reply. A refused call's block becomes a text block in the same place, so that no index
 * moves and no two thinking blocks come to touch.
 */
final class AnthropicReply extends ReplyReader {
    /** The fields of a block that its deltas add to. */
    private static final List<String> GROWING = List.of("text", "thinking", "signature", "content");

    /** The block that began last, with the field that its deltas add to. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Latest(int index, @Nullable ToolUse use, String field, DeltaShape delta, byte[] stop) {
        static Latest of(int index, @Nullable ToolUse use, ObjectNode block) {
            String field = use != null ? "partial_json" : block.has("thinking") ? "thinking" : "text";
            return new Latest(
                    index,
                    use,
                    field,
                    new DeltaShape("{\"type\":\"content_block_delta\",\"index\":" + index + ",\"delta\":{\"type\":\""
                            + (use != null ? "input_json" : field) + "_delta\",\"" + field + "\":\""),
                    ("{\"type\":\"content_block_stop\",\"index\":" + index + "}").getBytes(US_ASCII));
        }
    }

    private final Map<Integer, ToolUse> uses = new HashMap<>();
    private @Nullable Latest latest;
    private final WrittenBlocks written = new WrittenBlocks();
    private final boolean onBedrock;
    private boolean started;

    AnthropicReply(boolean onBedrock) {
        this.onBedrock = onBedrock;
    }

    @Override
    public @Nullable Framing binaryFraming() {
        return onBedrock ? Framing.CHUNKS : null;
    }

    @Override
    public boolean recognises(ObjectNode body) {
        return body.has("content") || body.has("error");
    }

    @Override
    protected void scan(Frame frame) {
        ObjectNode json = frame.json();
        ObjectNode message = message(json);
        if (onBedrock && frame.type().isEmpty() && !recognises(json))
            throw FrameReader.unreadable("it is not from one of Anthropic's models");
        if (json.path("message").isObject() && !json.path("content").isEmpty())
            throw FrameReader.unreadable("it has content beside a message");
        usage().note(message.path("usage"));
        identified(Json.text(message, "id"), "");
        Attempt attempt = attempt();
        if (attempt != null) {
            attempt.note("id", message.path("id"));
            attempt.note("container", (json.has("delta") ? json.path("delta") : message).path("container"));
        }
        int position = 0;
        for (ObjectNode block : list(message, "content")) {
            ToolUse use = open(frame, position++, block);
            if (use != null) use.close();
        }
        String type = frame.type();
        if (message.hasNonNull("stop_reason") || type.equals("message_delta") || type.equals("message_stop")) {
            frame.markEnding();
            if (!type.equals("message_delta")) end();
        }
        int index = json.path("index").asInt(-1);
        if (json.get("content_block") instanceof ObjectNode block) {
            // SDKs would add the new block's input to the old one.
            if (uses.containsKey(index)) throw FrameReader.unreadable("two blocks have the index " + index);
            ToolUse use = open(frame, index, block);
            if (use != null && index < 0) throw FrameReader.unreadable("a call's block has no index");
            if (use != null) uses.put(index, use);
            latest = index < 0 ? null : Latest.of(index, use, block);
        } else {
            scanWithinBlock(frame, index, uses.get(index), type.equals("content_block_stop"));
        }
    }

    @Override
    protected boolean skim(Frame frame) {
        Latest block = latest;
        if (block == null) return false;
        String piece = block.delta().textOf(frame);
        if (piece == null) return skimStop(frame, block);
        if (block.use() != null) {
            if (!block.use().isOpen()) return false;
            addInput(frame, block.use(), piece);
            return true;
        }
        if (block.field().equals("text")) say(piece);
        Attempt attempt = attempt();
        if (attempt != null) attempt.append(block.index(), block.field(), piece);
        return true;
    }

    private static boolean skimStop(Frame frame, Latest block) {
        if (!frame.isExactly(block.stop())) return false;
        if (block.use() != null) {
            addInput(frame, block.use(), "");
            block.use().stop();
        }
        return true;
    }

    private static void addInput(Frame frame, ToolUse use, String fragment) {
        if (use.isOpen()) use.add(fragment);
        if (use.kind() == WireCall.Kind.CLIENT) frame.holds(use);
    }

    private @Nullable ToolUse open(Frame frame, int index, ObjectNode block) {
        text(frame, block, "text", 0);
        ToolUse use = ToolUse.of(block);
        Attempt attempt = attempt();
        if (attempt != null) attempt.start(frame, index, block, use);
        return use == null ? null : found(frame, use);
    }

    private void scanWithinBlock(Frame frame, int index, @Nullable ToolUse use, boolean stop) {
        JsonNode delta = frame.json().path("delta");
        String fragment = Json.text(delta, "partial_json");
        if (delta.hasNonNull("partial_json") && !delta.get("partial_json").isTextual())
            throw FrameReader.unreadable("a call's input is not text");
        if (!fragment.isBlank() && (use == null || !use.isOpen()))
            throw FrameReader.unreadable("it has input for no open call");
        if (use == null) {
            if (delta instanceof ObjectNode holder) text(frame, holder, "text", 0);
            Attempt attempt = attempt();
            if (attempt != null) GROWING.forEach(field -> attempt.append(index, field, Json.text(delta, field)));
            return;
        }
        addInput(frame, use, fragment);
        if (stop) use.stop();
    }

    @Override
    protected void edit(Frame frame, boolean continues, Consumer<Frame> out) {
        // Its block's start has been written, and counted.
        if (frame.isSkimmed() && written.offset() == 0) {
            if (frame.calls().isEmpty() || frame.calls().get(0).refusal() == null) out.accept(frame);
            return;
        }
        ObjectNode json = frame.json();
        Iterator<WireCall> calls = frame.calls().iterator();
        ObjectNode message = message(json);
        if (message.get("content") instanceof ArrayNode blocks) {
            for (int i = 0; i < blocks.size(); i++) {
                String refusal = isClientCall(blocks.get(i)) ? verdict(calls.next()) : null;
                if (refusal == null) continue;
                blocks.set(i, AnthropicDialogue.text(refusal));
                frame.markChanged();
            }
        }
        if (json.has("index")) {
            editBlockEvent(frame, calls.hasNext() ? verdict(calls.next()) : null, out);
            return;
        }
        for (JsonNode holder : List.of(message, json.path("delta"))) {
            boolean promisesCall = Json.text(holder, "stop_reason").equals("tool_use");
            if (holder.hasNonNull("stop_reason") && (continues || (promisesCall && written.allRefused()))) {
                ((ObjectNode) holder).put("stop_reason", continues ? null : "end_turn");
                frame.markChanged();
            }
        }
        usage().writeTotal(frame, json, "usage");
        boolean start = json.has("message");
        if (start && isContinued()) unfold(message, out);
        else if (start || !continues) out.accept(frame);
        started |= start;
        if (start) written.add(message.path("content").size());
    }

    private void editBlockEvent(Frame frame, @Nullable String refusal, Consumer<Frame> out) {
        int index = written.renumber(frame, "index");
        if (refusal == null) out.accept(frame);
        else if (frame.json().has("content_block")) writeBlock(index, AnthropicDialogue.text(refusal), out);
    }

    /** A later attempt's message_start cannot be sent, so whatever it already holds is sent as events. */
    private void unfold(ObjectNode message, Consumer<Frame> out) {
        int index = written.offset();
        for (ObjectNode block : list(message, "content")) writeBlock(index++, block, out);
        if (!message.hasNonNull("stop_reason")) return;
        ObjectNode event = Json.object().put("type", "message_delta");
        event.putObject("delta")
                .put("stop_reason", Json.text(message, "stop_reason"))
                .putNull("stop_sequence");
        out.accept(Frame.of(event.set("usage", usage().total())));
    }

    private static void writeBlock(int index, ObjectNode block, Consumer<Frame> out) {
        boolean text = Json.text(block, "type").equals("text");
        out.accept(Frame.of(
                event("content_block_start", index).set("content_block", text ? AnthropicDialogue.text("") : block)));
        if (text) {
            ObjectNode delta = Json.object().put("type", "text_delta").put("text", Json.text(block, "text"));
            out.accept(Frame.of(event("content_block_delta", index).set("delta", delta)));
        }
        out.accept(Frame.of(event("content_block_stop", index)));
    }

    private @Nullable String verdict(WireCall call) {
        StoredReply thread = stored();
        if (thread != null && call.refusal() != null)
            thread.owes(call.id(), AnthropicDialogue.result(((ToolUse) call).block(), call.refusal()));
        return written.verdict(call);
    }

    private static boolean isClientCall(JsonNode block) {
        ToolUse use = ToolUse.of(block);
        return use != null && use.kind() == WireCall.Kind.CLIENT;
    }

    /** The message of a message_start, or else the object itself, as in a whole reply. */
    private static ObjectNode message(ObjectNode json) {
        return json.get("message") instanceof ObjectNode inner ? inner : json;
    }

    private static ObjectNode event(String type, int index) {
        return Json.object().put("type", type).put("index", index);
    }

    @Override
    protected void restart(Framing framing) {
        uses.clear();
        latest = null;
        written.nextAttempt();
    }

    @Override
    public Frame keepAlive() {
        // Anthropic's SDKs for Bedrock do not filter a ping out, and take nothing before the message's start.
        return onBedrock && !started
                ? BedrockErrors.keepAlive()
                : Frame.of(Json.object().put("type", "ping"));
    }

    @Override
    public List<Frame> errorEvents(Failure failure, Framing framing) {
        return List.of(onBedrock ? BedrockErrors.event(failure) : Frame.of(AnthropicFormat.errorBody(failure)));
    }
}
