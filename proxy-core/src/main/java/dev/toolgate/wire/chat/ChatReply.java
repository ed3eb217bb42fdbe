package dev.toolgate.wire.chat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ToolCall;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.Message;
import dev.toolgate.wire.OpenAiErrors;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads and edits a Chat reply. Fragments of calls may interleave and nothing marks a call's end, so calls close with the stream. */
final class ChatReply extends ReplyReader {
    private static final List<String> BODIES = List.of("delta", "message");

    /** Providers that reason want that back with the calls that it led to, under the key by which they sent it. */
    private static final List<String> REASONING = List.of("reasoning_content", "reasoning");

    static final List<String> REASONING_LISTS = List.of("reasoning_details", "thinking_blocks");

    private static final class Choice {
        final int index;
        final Map<Integer, ChatCall> byIndex = new HashMap<>();
        final Set<JsonNode> executed = new HashSet<>();

        @Nullable
        ChatCall last;

        @Nullable
        ChatCall legacy;

        /** A refused call's signature. Gemini wants one on the first call, so the first that stays takes it. */
        @Nullable
        JsonNode signature;

        int survivors;
        boolean refusedAny;
        boolean hasText;

        Choice(int index) {
            this.index = index;
        }
    }

    private final Map<Integer, Choice> choices = new HashMap<>();
    private @Nullable JsonNode streamId;
    private boolean textBefore;

    @Override
    public boolean recognises(ObjectNode body) {
        return body.has("choices") || body.has("error");
    }

    @Override
    public boolean canContinue() {
        return choices.size() <= 1;
    }

    @Override
    protected void scan(Frame frame) {
        ObjectNode json = frame.json();
        usage().note(json.path("usage"));
        List<ObjectNode> nodes = list(json, "choices");
        if (nodes.isEmpty() && json.hasNonNull("usage")) frame.markEnding();
        for (ObjectNode node : nodes) {
            Choice choice = choice(node);
            if (!Json.text(node, "finish_reason").isEmpty()) frame.markEnding();
            boolean streamed = node.hasNonNull("delta");
            if (node.get("delta") instanceof ObjectNode delta) scanDelta(frame, choice, delta);
            if (node.get("message") instanceof ObjectNode message) scanMessage(frame, choice, message, streamed);
        }
    }

    private void scanDelta(Frame frame, Choice choice, ObjectNode delta) {
        scanContent(frame, choice, delta);
        for (ObjectNode fragment : list(delta, "tool_calls")) {
            boolean indexed = fragment.hasNonNull("index");
            ChatCall call = indexed ? choice.byIndex.get(fragment.get("index").asInt()) : choice.last;
            if (call == null || call.isFollowedBy(fragment)) call = found(frame, new ChatCall(call));
            else resume(frame, call);
            if (indexed) choice.byIndex.put(fragment.get("index").asInt(), call);
            choice.last = call;
            call.add(fragment);
        }
        if (delta.hasNonNull("function_call")) {
            if (choice.legacy == null) choice.legacy = found(frame, new ChatCall(null));
            else resume(frame, choice.legacy);
            choice.legacy.addFunction(delta.get("function_call"));
        }
    }

    private static void resume(Frame frame, ChatCall call) {
        if (!call.isOpen()) throw FrameReader.unreadable("a call goes on after the stream's end");
        frame.holds(call);
    }

    /** A message beside a delta is a running copy, which some clients read in the delta's place. */
    private void scanMessage(Frame frame, Choice choice, ObjectNode message, boolean copy) {
        if (!copy) scanContent(frame, choice, message);
        List<ChatCall> calls = new ArrayList<>();
        for (ObjectNode item : list(message, "tool_calls")) {
            calls.add(new ChatCall(null));
            calls.get(calls.size() - 1).add(item);
        }
        if (message.hasNonNull("function_call")) {
            calls.add(new ChatCall(null));
            calls.get(calls.size() - 1).addFunction(message.get("function_call"));
        }
        for (ChatCall call : calls) found(frame, copy ? call.asEcho() : call).close();
    }

    private static void keep(Frame frame, ObjectNode body, Attempt attempt) {
        if (attempt.count() == 0) attempt.start(frame, 0, Json.object(), null);
        attempt.append(0, "content", Message.textOf(body.path("content")));
        for (String field : REASONING) attempt.append(0, field, Json.text(body, field));
        for (String field : REASONING_LISTS) attempt.extend(frame, field, body.path(field));
    }

    private void scanContent(Frame frame, Choice choice, ObjectNode body) {
        Attempt attempt = attempt();
        if (attempt != null) keep(frame, body, attempt);
        if (body.path("content").isArray())
            Json.objects(body.get("content")).forEach(part -> text(frame, part, "text", choice.index));
        else text(frame, body, "content", choice.index);
        for (ObjectNode run : Json.objects(body.path("executed_tools"))) {
            if (!choice.executed.add(run.path("index"))) continue;
            ToolCall call = new ToolCall(ToolNames.builtIn(Json.text(run, "type")), Arguments.of(run.get("arguments")));
            found(frame, WireCall.whole(WireCall.Kind.PROVIDER, "", call));
        }
    }

    @Override
    protected void edit(Frame frame, boolean continues, Consumer<Frame> out) {
        ObjectNode json = frame.json();
        Iterator<WireCall> calls = frame.calls().iterator();
        boolean emptied = !frame.calls().isEmpty() && !json.hasNonNull("usage");
        for (ObjectNode node : list(json, "choices")) {
            Choice choice = choice(node);
            for (String name : BODIES) {
                if (node.get(name) instanceof ObjectNode body)
                    editBody(frame, choice, body, calls, name.equals("delta"));
            }
            String finish = Json.text(node, "finish_reason");
            boolean promisesCall = finish.equals("tool_calls") || finish.equals("function_call");
            if (continues || (promisesCall && choice.refusedAny && choice.survivors == 0)) {
                node.put("finish_reason", continues ? null : "stop");
                frame.markChanged();
            }
            emptied &=
                    finish.isEmpty() && choice.refusedAny && node.path("delta").isEmpty() && !node.has("message");
        }
        continueStream(frame, continues);
        if (!emptied && !(continues && json.path("choices").isEmpty())) out.accept(frame);
    }

    private void continueStream(Frame frame, boolean continues) {
        ObjectNode json = frame.json();
        if (continues) json.remove("usage");
        usage().writeTotal(frame, json, "usage");
        if (!json.path("choices").path(0).has("delta") && streamId == null) return;
        if (!isContinued()) {
            streamId = json.get("id");
        } else if (streamId != null) {
            json.set("id", streamId);
            // Some SDKs join every string of the deltas, the role too.
            list(json, "choices")
                    .forEach(node -> Json.objects(node.path("delta")).forEach(delta -> delta.remove("role")));
            frame.markChanged();
        }
    }

    private void editBody(Frame frame, Choice choice, ObjectNode body, Iterator<WireCall> calls, boolean delta) {
        if (textBefore && delta && !Json.text(body, "content").isEmpty()) {
            body.put("content", "\n\n" + Json.text(body, "content"));
            textBefore = false;
            frame.markChanged();
        }
        choice.hasText |= !Json.text(body, "content").isEmpty();
        JsonNode fragments = body.path("tool_calls");
        if (Json.removeIf(
                        fragments,
                        fragment ->
                                isRefused(frame, choice, body, (ChatCall) calls.next(), (ObjectNode) fragment, delta))
                && fragments.isEmpty()) {
            body.remove("tool_calls");
        }
        if (body.hasNonNull("function_call") && isRefused(frame, choice, body, (ChatCall) calls.next(), null, false))
            body.remove("function_call");
    }

    /** Gives a refused call's notice, once. Where any call is refused, numbers the others from 0. */
    private boolean isRefused(
            Frame frame, Choice choice, ObjectNode body, ChatCall call, @Nullable ObjectNode fragment, boolean delta) {
        String refusal = call.refusal();
        if (refusal == null) {
            boolean first = call.position < 0 && !call.isBlank();
            if (first) call.position = choice.survivors++;
            if (fragment == null || call.position < 0 || !anyRefused()) return false;
            if (delta || fragment.has("index")) fragment.put("index", call.position);
            if (first && call.position == 0 && choice.signature != null && call.extra() == null)
                fragment.set("extra_content", choice.signature);
            frame.markChanged();
            return false;
        }
        if (choice.signature == null) choice.signature = call.extra();
        if (call.position < 0) {
            if (body.get("content") instanceof ArrayNode parts)
                parts.addObject().put("type", "text").put("text", refusal);
            else
                body.put(
                        "content", Json.text(body, "content") + (choice.hasText || textBefore ? "\n\n" : "") + refusal);
            call.position = 0;
            choice.hasText = true;
            textBefore = false;
        }
        choice.refusedAny = true;
        frame.markChanged();
        return true;
    }

    private boolean anyRefused() {
        for (WireCall call : calls()) {
            if (call.refusal() != null) return true;
        }
        return false;
    }

    private Choice choice(JsonNode node) {
        if (choices.size() > 1024) throw FrameReader.unreadable("it has too many choices");
        return choices.computeIfAbsent(node.path("index").asInt(), Choice::new);
    }

    @Override
    protected void restart(Framing framing) {
        choices.clear();
        textBefore = framing != Framing.WHOLE;
    }

    @Override
    public Frame keepAlive() {
        // No blank line: after an event with an id, some SDKs would take it for an empty event.
        return Frame.verbatim(": keep-alive\n");
    }

    @Override
    public List<Frame> errorEvents(Failure failure, Framing framing) {
        return List.of(Frame.of(OpenAiErrors.body(failure)));
    }
}
