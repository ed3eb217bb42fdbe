package dev.toolgate.wire.gemini;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.Attempt;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.ToolNames;
import dev.toolgate.wire.WireCall;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and edits a Gemini reply. A refused call's last part becomes a text part and its others go, so that the chunk
 * that ends the reply never lacks parts.
 */
final class GeminiReply extends ReplyReader {
    private static final class Candidate {
        @Nullable
        FunctionCall open;

        /** A refused call's signature. The first call of a step must have one, so the next call that stays takes it. */
        @Nullable
        JsonNode signature;

        boolean survivedAny;
        boolean hasText;
    }

    private final Map<Integer, Candidate> candidates = new HashMap<>();

    private boolean textBefore;
    private boolean afterPlainText;

    @Override
    public boolean recognises(ObjectNode body) {
        return Stream.of("candidates", "promptFeedback", "usageMetadata", "error")
                .anyMatch(body::has);
    }

    @Override
    public boolean canContinue() {
        return candidates.size() <= 1;
    }

    @Override
    protected void scan(Frame frame) {
        usage().note(frame.json().path("usageMetadata"));
        for (ObjectNode node : list(frame.json(), "candidates")) {
            Candidate candidate = candidate(node);
            if (node.hasNonNull("finishReason")) frame.markEnding();
            for (ObjectNode part : list(node.path("content"), "parts")) {
                JsonNode call = functionCall(part);
                if (call != null) scanCall(frame, candidate, part, call);
                else keep(frame, part, null);
                if (!part.path("thought").asBoolean())
                    text(frame, part, "text", node.path("index").asInt());
                if (part.get("executableCode") instanceof ObjectNode code)
                    ranAtProvider(frame, ToolNames.builtIn("code_execution"), code);
                if (part.get("toolCall") instanceof ObjectNode run)
                    ranAtProvider(frame, new Tool(Json.text(run, "toolType"), null, "tool_call"), run.get("args"));
            }
        }
    }

    /** Plain text that follows plain text is one part. */
    private void keep(Frame frame, ObjectNode part, @Nullable FunctionCall call) {
        Attempt attempt = attempt();
        if (attempt == null) return;
        boolean plain = part.size() == 1 && part.has("text");
        if (plain && afterPlainText) attempt.append(attempt.count() - 1, "text", Json.text(part, "text"));
        else attempt.start(frame, attempt.count(), part, call);
        afterPlainText = plain;
    }

    private void scanCall(Frame frame, Candidate candidate, ObjectNode holder, JsonNode part) {
        FunctionCall call = candidate.open;
        if (call != null && call.isOpen() && Json.text(part, "name").isEmpty()) {
            frame.holds(call);
        } else {
            if (call != null) call.close();
            call = found(frame, new FunctionCall(part));
            candidate.open = call;
            keep(frame, holder, call);
        }
        call.add(part);
    }

    private void ranAtProvider(Frame frame, Tool tool, @Nullable JsonNode arguments) {
        found(frame, WireCall.whole(WireCall.Kind.PROVIDER, "", new ToolCall(tool, Arguments.of(arguments))));
    }

    @Override
    protected void edit(Frame frame, boolean continues, Consumer<Frame> out) {
        ObjectNode json = frame.json();
        Iterator<WireCall> calls = frame.calls().iterator();
        boolean emptied = Json.removeIf(
                json.path("candidates"), node -> editCandidate(frame, (ObjectNode) node, calls, continues));
        usage().writeTotal(frame, json, "usageMetadata");
        if (!emptied || !json.path("candidates").isEmpty()) out.accept(frame);
    }

    /** Says whether nothing is left of the candidate in this chunk. */
    private boolean editCandidate(Frame frame, ObjectNode node, Iterator<WireCall> calls, boolean continues) {
        if (continues) {
            node.remove("finishReason");
            frame.markChanged();
        }
        JsonNode parts = node.path("content").path("parts");
        Candidate candidate = candidate(node);
        boolean removed = Json.removeIf(parts, part -> editPart(frame, candidate, (ObjectNode) part, calls));
        if (removed && parts.isEmpty()) node.remove("content");
        return removed && parts.isEmpty() && !node.has("finishReason");
    }

    /** Says whether the part goes. */
    private boolean editPart(Frame frame, Candidate candidate, ObjectNode part, Iterator<WireCall> calls) {
        if (functionCall(part) == null) {
            String text = part.path("thought").asBoolean() ? "" : Json.text(part, "text");
            if (text.isEmpty()) return false;
            if (textBefore) replaceText(frame, candidate, part, text);
            candidate.hasText = true;
            return false;
        }
        FunctionCall call = (FunctionCall) calls.next();
        String signatureKey = KeySpellings.in(part, "thoughtSignature", "thought_signature");
        String refusal = call.refusal();
        call.unwritten--;
        if (refusal == null) {
            if (candidate.signature != null
                    && !candidate.survivedAny
                    && part.putIfAbsent(signatureKey, candidate.signature) == null) frame.markChanged();
            candidate.survivedAny = true;
            return false;
        }
        frame.markChanged();
        if (candidate.signature == null) candidate.signature = part.get(signatureKey);
        if (call.unwritten > 0 || (call.isOpen() && candidate.hasText)) return true;
        replaceText(frame, candidate, part.removeAll(), refusal);
        return false;
    }

    /** Clients join text parts with nothing between them, so a new paragraph is begun here. */
    private void replaceText(Frame frame, Candidate candidate, ObjectNode part, String text) {
        part.put("text", (candidate.hasText || textBefore ? "\n\n" : "") + text);
        candidate.hasText = true;
        textBefore = false;
        frame.markChanged();
    }

    private static @Nullable JsonNode functionCall(JsonNode part) {
        JsonNode call = part.get(KeySpellings.in(part, "functionCall", "function_call"));
        return call == null || call.isNull() ? null : call;
    }

    private Candidate candidate(JsonNode node) {
        if (candidates.size() > 1024) throw FrameReader.unreadable("it has too many candidates");
        return candidates.computeIfAbsent(node.path("index").asInt(), index -> new Candidate());
    }

    @Override
    protected void restart(Framing framing) {
        candidates.clear();
        afterPlainText = false;
        textBefore = framing != Framing.WHOLE;
    }

    /** Not a comment: Gemini's SDKs would hand one to their JSON parser, or lose the event after it. */
    @Override
    public Frame keepAlive() {
        return Frame.verbatim("\n");
    }

    /**
     * The Java SDK reads only data lines. The JavaScript SDK takes an error in one for an ordinary chunk, so that chunk
     * has the message as text too, and the bare JSON after it is what makes that SDK raise.
     */
    @Override
    public List<Frame> errorEvents(Failure failure, Framing framing) {
        ObjectNode body = GeminiFormat.errorBody(failure);
        if (framing != Framing.SSE) return List.of(Frame.of(body));
        Frame bare = Frame.verbatim(body + "\n");
        body.putArray("candidates")
                .addObject()
                .putObject("content")
                .put("role", "model")
                .putArray("parts")
                .addObject()
                .put("text", "\n\n" + failure.getMessage());
        return List.of(Frame.of(body), bare);
    }
}
