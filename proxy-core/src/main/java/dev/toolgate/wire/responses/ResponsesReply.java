package dev.toolgate.wire.responses;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.OpenAiErrors;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.StoredReply;
import dev.toolgate.wire.WireCall;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads and edits a Responses reply. A refused call's item becomes a message in the same place, in its events and in every snapshot.
 */
final class ResponsesReply extends ReplyReader {
    private static final Set<String> ENDINGS = Set.of("response.completed", "response.incomplete", "response.failed");
    private static final String ADDED = "response.output_item.added";
    private static final Pattern FRAGMENT =
            Pattern.compile("response\\.(?:function_call_arguments|custom_tool_call_input|shell_call_command)\\..*");

    private final ArrayNode carried = Json.array();
    private final String replyId = Long.toHexString(ThreadLocalRandom.current().nextLong());
    private OutputItems items = new OutputItems();
    private ObjectNode identity = Json.object();
    private int itemsWritten;
    private int offset;
    private long lastSequence = -1;
    private boolean renumbering;
    private boolean failed;

    @Override
    public boolean recognises(ObjectNode body) {
        return body.has("output") || body.has("error");
    }

    /** A conversation that the provider keeps would take the request's input a second time. */
    @Override
    public boolean canContinue() {
        return !failed && !identity.hasNonNull("conversation");
    }

    @Override
    protected void scan(Frame frame) {
        ObjectNode json = frame.json();
        String type = frame.type();
        ObjectNode response = response(json);
        if (isOfTwoKinds(json, type)) throw FrameReader.unreadable("it is two kinds of event at once");
        if (ENDINGS.contains(type)) frame.markEnding();
        if (response != null) scanSnapshot(frame, response, json.has("response"));
        if (json.get("item") instanceof ObjectNode item) {
            boolean added = type.equals(ADDED);
            scanItem(frame, items.position(json, added), item, added);
        } else if (response == null
                && (items.callAt(json.path("output_index").asInt(-1)) != null
                        || FRAGMENT.matcher(type).matches())) {
            scanWithinCall(frame, items.position(json, false));
        } else if (type.equals("response.output_text.delta")) {
            text(frame, json, "delta", 0);
        } else {
            repeatedText(
                    frame,
                    json.get("part") instanceof ObjectNode part ? part : json,
                    type.contains("output_text") || type.contains("content_part"));
        }
        if (frame.isEnding()) end();
    }

    /** Such an event could be read as one kind here and as the other by a client. */
    private static boolean isOfTwoKinds(ObjectNode json, String type) {
        boolean snapshot = json.path("response").isObject();
        boolean item = json.path("item").isObject();
        if (json.has("output")
                && (snapshot || json.has("output_index"))
                && json.get("output").valueStream().anyMatch(each -> ItemCall.kindOf(each) != null)) return true;
        boolean whole = response(json) != null;
        return (whole && item) || ((whole || item) && FRAGMENT.matcher(type).matches());
    }

    private void scanWithinCall(Frame frame, int index) {
        ItemCall known = items.callAt(index);
        // A resumed stream may begin in the middle of a call.
        ItemCall call = known != null ? known : found(frame, new ItemCall(WireCall.Kind.CLIENT, Json.object()));
        items.put(index, call);
        if (call.kind() == WireCall.Kind.PROVIDER) return;
        if (known != null) frame.holds(call);
        if (call.isOpen()) call.add(frame.json());
        else if (!call.agreesWith(frame.json())) throw FrameReader.unreadable("a call goes on after its end");
    }

    private void scanItem(Frame frame, int index, ObjectNode item, boolean added) {
        WireCall.Kind kind = ItemCall.kindOf(item);
        ItemCall call = items.callAt(index);
        if (kind == null) {
            if (added) items.put(index, null);
            else keep(frame, index, item, null);
            Json.objects(item.path("content")).forEach(part -> repeatedText(frame, part, isMessage(item)));
            return;
        }
        if (!added && call != null && call.isOpen() && (call.kind() == kind || call.kind() == WireCall.Kind.CLIENT)) {
            if (call.kind() == WireCall.Kind.CLIENT) frame.holds(call);
        } else {
            call = found(frame, new ItemCall(kind, item));
            items.put(index, call);
        }
        if (added) return;
        call.restate(item, true);
        keep(frame, index, item, call);
    }

    private void keep(Frame frame, int position, ObjectNode item, @Nullable ItemCall call) {
        Attempt attempt = attempt();
        if (attempt != null) attempt.start(frame, position, item, call);
    }

    private void scanSnapshot(Frame frame, ObjectNode response, boolean streamed) {
        usage().note(response.path("usage"));
        failed |= response.hasNonNull("error");
        identity = Json.object();
        for (String field : List.of("id", "conversation", "created_at", "model")) {
            if (response.has(field)) identity.set(field, response.get(field));
        }
        identified(Json.text(response, "id"), ResponsesDialogue.idOf(response.path("conversation")));
        // Some servers' last snapshot is empty or has lost its ids, so it is only kept for want of events.
        Attempt attempt = attempt();
        boolean keeps = attempt != null && attempt.count() == 0 && frame.isEnding();
        int position = 0;
        for (ObjectNode item : list(response, "output")) {
            WireCall.Kind kind = ItemCall.kindOf(item);
            ItemCall call = kind == null ? null : scanRestated(frame, kind, item, streamed);
            if (keeps) keep(frame, position++, item, call);
            if (isMessage(item)) {
                for (ObjectNode part : Json.objects(item.path("content"))) {
                    if (streamed) repeatedText(frame, part, true);
                    else text(frame, part, "text", 0);
                }
            }
        }
    }

    private ItemCall scanRestated(Frame frame, WireCall.Kind kind, ObjectNode item, boolean streamed) {
        for (ItemCall call : items.calls()) {
            if (call.isOpen()
                    && call.kind() == kind
                    && !call.id().isEmpty()
                    && call.id().equals(ItemCall.idOf(item))) {
                if (kind == WireCall.Kind.CLIENT) frame.holds(call);
                call.restate(item, frame.isEnding());
                return call;
            }
        }
        ItemCall call = new ItemCall(kind, item);
        call.restate(item, true);
        found(frame, streamed ? call.asEcho() : call);
        return call;
    }

    private void repeatedText(Frame frame, ObjectNode holder, boolean visible) {
        if (visible) echoedText(frame, holder, "text");
    }

    @Override
    protected void edit(Frame frame, boolean continues, Consumer<Frame> out) {
        ObjectNode json = frame.json();
        Iterator<WireCall> calls = frame.calls().iterator();
        ObjectNode response = response(json);
        boolean streamed = json.has("response");
        if (response != null) editSnapshot(frame, response, calls, out);
        if (json.has("output_index") && offset > 0) {
            json.put("output_index", json.get("output_index").asInt() + offset);
            frame.markChanged();
        }
        int index = json.path("output_index").asInt(itemsWritten);
        ItemCall call = calls.hasNext() ? (ItemCall) calls.next() : null;
        if (json.has("output_index") || frame.type().equals(ADDED) || (call != null && !call.written))
            itemsWritten = Math.max(itemsWritten, index + 1);
        if (call != null) call.written = true;
        if (call != null && call.refusal() != null) {
            announce(call, index, json.has("sequence_number"), out);
        } else if (continues) {
            if (streamed && response != null) carried.removeAll().addAll(list(response, "output"));
        } else if (!(streamed && isContinued() && !frame.isEnding())) {
            send(frame, out);
        }
    }

    private void editSnapshot(Frame frame, ObjectNode response, Iterator<WireCall> calls, Consumer<Frame> out) {
        boolean streamed = frame.json().has("response");
        usage().writeTotal(frame, response, "usage");
        if (!(response.get("output") instanceof ArrayNode output)) return;
        for (int i = 0; i < output.size(); i++) {
            if (ItemCall.kindOf(output.get(i)) != WireCall.Kind.CLIENT) continue;
            ItemCall call = (ItemCall) calls.next();
            String refusal = call.refusal();
            if (refusal == null) continue;
            owe(output.get(i), refusal);
            // A call that only the last snapshot holds has had no events, so its notice has had none.
            if (streamed && frame.isEnding() && i + offset == itemsWritten)
                announce(call, itemsWritten++, frame.json().has("sequence_number"), out);
            output.set(i, notice(i + offset, "completed", refusal));
            response.remove("output_text");
            frame.markChanged();
        }
        if (streamed && !carried.isEmpty() && !output.isEmpty()) {
            response.putArray("output").addAll(carried).addAll(output);
            frame.markChanged();
        }
    }

    /** The provider's stored response still holds the call, and wants an output for it. */
    private void owe(JsonNode item, String refusal) {
        StoredReply stored = stored();
        String id = ItemCall.idOf(item);
        if (stored != null && !id.isEmpty()) stored.owes(id, ResponsesDialogue.output(item, refusal));
    }

    /** Sends a notice with a message's whole life cycle, without which some clients show nothing. */
    private void announce(ItemCall call, int index, boolean numbered, Consumer<Frame> out) {
        if (call.announced) return;
        call.announced = true;
        renumbering = true;
        String text = requireNonNull(call.refusal());
        owe(call.item(), text);
        ObjectNode empty = notice(index, "in_progress", "");
        empty.putArray("content");
        List<ObjectNode> events = List.of(
                event(ADDED, index).set("item", empty),
                inPart("response.content_part.added", index).set("part", part("")),
                withLogprobs(inPart("response.output_text.delta", index).put("delta", text)),
                withLogprobs(inPart("response.output_text.done", index).put("text", text)),
                inPart("response.content_part.done", index).set("part", part(text)),
                event("response.output_item.done", index).set("item", notice(index, "completed", text)));
        events.forEach(event -> send(Frame.of(numbered ? event.put("sequence_number", 0) : event), out));
    }

    private void send(Frame frame, Consumer<Frame> out) {
        if (frame.json().has("sequence_number")) {
            lastSequence = renumbering
                    ? lastSequence + 1
                    : frame.json().get("sequence_number").asLong();
            if (renumbering) {
                frame.json().put("sequence_number", lastSequence);
                frame.markChanged();
            }
        }
        out.accept(frame);
    }

    private ObjectNode notice(int index, String status, String text) {
        ObjectNode message = Json.object()
                .put("id", noticeId(index))
                .put("type", "message")
                .put("role", "assistant")
                .put("status", status);
        message.putArray("content").add(part(text));
        return message;
    }

    private String noticeId(int index) {
        return Notices.ID + replyId + "_" + index;
    }

    private ObjectNode inPart(String type, int index) {
        return event(type, index).put("item_id", noticeId(index)).put("content_index", 0);
    }

    private static ObjectNode event(String type, int index) {
        return Json.object().put("type", type).put("output_index", index);
    }

    private static ObjectNode withLogprobs(ObjectNode event) {
        return event.set("logprobs", Json.array());
    }

    private static ObjectNode part(String text) {
        return Json.object().put("type", "output_text").put("text", text).set("annotations", Json.array());
    }

    private static boolean isMessage(JsonNode item) {
        return Json.text(item, "type").equals("message");
    }

    /** The response of a snapshot event, or the body of a whole reply. */
    private static @Nullable ObjectNode response(ObjectNode json) {
        if (json.get("response") instanceof ObjectNode inner) return inner;
        return json.has("output") && !json.has("output_index") ? json : null;
    }

    @Override
    protected void restart(Framing framing) {
        items = new OutputItems();
        offset = itemsWritten;
        renumbering = true;
    }

    /** The provider's own keep-alive event. A response.in_progress would make SDKs drop the items that they have gathered. */
    @Override
    public Frame keepAlive() {
        return identity.isEmpty()
                ? Frame.verbatim(": keep-alive\n")
                : Frame.of(Json.object().put("type", "keepalive"));
    }

    /** SDKs raise on the first event. Codex heeds only the second, and retries unless its code says that the request is at fault. */
    @Override
    public List<Frame> errorEvents(Failure failure, Framing framing) {
        ObjectNode error = OpenAiErrors.body(failure)
                .put("type", "error")
                .put("code", failure.reason().code())
                .put("message", failure.getMessage())
                .putNull("param");
        ObjectNode response = identity.deepCopy()
                .put("object", "response")
                .put("status", "failed")
                .set("output", Json.array());
        response.putObject("error")
                .put("code", failure.reason().status() < 500 ? "invalid_prompt" : "server_error")
                .put("message", failure.getMessage());
        ObjectNode ending = Json.object()
                .put("type", "response.failed")
                .put("sequence_number", lastSequence + 2)
                .set("response", response);
        return List.of(Frame.of(error.put("sequence_number", lastSequence + 1)), Frame.of(ending));
    }
}
