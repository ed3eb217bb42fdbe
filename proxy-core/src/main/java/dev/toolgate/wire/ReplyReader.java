package dev.toolgate.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A format's state machine for one reply, whole or streamed. Each frame is {@linkplain #read read} as it arrives, and
 * {@linkplain #write written}, in the same order, once the calls that it holds have their verdicts. Waiting and judging
 * are not done here. When the model is asked again the same reader goes on, so that the client sees one reply.
 */
public abstract class ReplyReader {
    private static final int MAX_CALLS = 4096;
    private static final int MAX_SAID = 1 << 20;

    /** Under these keys lie a call's arguments, where a repeated key spoils that call alone. */
    private static final Set<String> ARGUMENTS = Set.of("input", "args", "arguments", "action", "actions", "operation");

    /** The keys by which any reader finds a call and puts it together. Another that is repeated does no harm. */
    private static final Set<String> CALL_KEYS = Set.of("""
        type index id name namespace input args arguments action actions operation choices delta message tool_calls
        function_call function custom content_block partial_json toolset_name output item response output_index item_id
        call_id server_label execution environment candidates parts functionCall partialArgs partial_args jsonPath
        json_path stringValue string_value numberValue number_value boolValue bool_value willContinue will_continue
            toolUse toolUseId contentBlockIndex start""".split("\\s+"));
    /** These hold calls where they are lists, or where text is read for XML. */
    private static final Set<String> TEXT_KEYS = Set.of("content", "text", "part", "thought");

    private final List<WireCall> calls = new ArrayList<>();
    private final Usage usage = new Usage();
    private @Nullable StringBuilder said;
    private @Nullable TextCalls textCalls;
    private @Nullable Attempt attempt;
    private @Nullable StoredReply stored;
    private String id = "";
    private boolean continued;

    /** Notes the calls, text and usage in a frame's JSON. Throws a Failure where it cannot be read safely. */
    protected abstract void scan(Frame frame);

    /** Does what {@link #scan} would for a frame that is known by its bytes, and says whether it was. */
    protected boolean skim(Frame frame) {
        return false;
    }

    /**
     * Gives out what the client gets in this frame's place.
     *
     * @param continues whether another attempt follows, so that the frame must not end the reply
     */
    protected abstract void edit(Frame frame, boolean continues, Consumer<Frame> out);

    /** Forgets the attempt that was written, but for what the next one must build on. */
    protected abstract void restart(Framing framing);

    /** Whether a whole body is a reply of this format. */
    public abstract boolean recognises(ObjectNode body);

    /** An event that this format's clients take as a sign of life, and otherwise ignore. */
    public abstract Frame keepAlive();

    /** Events that make this format's SDKs raise the error. */
    public abstract List<Frame> errorEvents(Failure failure, Framing framing);

    /** The framing of this format's streams, where that is not text; otherwise null. */
    public @Nullable Framing binaryFraming() {
        return null;
    }

    /** Whether another attempt could go on from this one. One that offers several answers cannot. */
    public boolean canContinue() {
        return true;
    }

    /** Closes the calls that are still open: no more of them can come. */
    public final void end() {
        if (textCalls != null) textCalls.end();
        calls.forEach(WireCall::close);
    }

    public final void read(Frame frame) {
        if (frame.isTerminator()) end();
        if (!frame.hasJson()) return;
        if (textCalls == null && skim(frame)) {
            frame.markSkimmed();
            return;
        }
        if (Json.repeatsKey(frame.json(), this::couldChangeACall, ReplyReader::leadsToCalls))
            throw FrameReader.unreadable("it repeats a key");
        scan(frame);
    }

    private boolean couldChangeACall(String key, Json.Repeat values) {
        if (values == Json.Repeat.SAME) return false;
        return CALL_KEYS.contains(key)
                || (TEXT_KEYS.contains(key) && (values == Json.Repeat.NESTED || textCalls != null));
    }

    private static boolean leadsToCalls(String key) {
        return (CALL_KEYS.contains(key) || TEXT_KEYS.contains(key)) && !ARGUMENTS.contains(key);
    }

    public final void write(Frame frame, boolean continues, Consumer<Frame> out) {
        TextCalls.edit(frame);
        if (frame.hasJson()) edit(frame, continues, out);
        else if (!continues || frame.isLateLineFeed()) out.accept(frame);
        if (stored != null && frame.isEnding() && frame.hasJson() && !continues)
            stored.ended(frame.json().hasNonNull("error")
                    || frame.json().path("response").hasNonNull("error"));
    }

    /** Turns to the next attempt, whose frames go on where this one's stopped. */
    public final void nextAttempt(Framing framing) {
        restart(framing);
        calls.clear();
        usage.nextAttempt();
        if (attempt != null) keepAttempt();
        id = "";
        continued = true;
    }

    /** This attempt's calls so far, in order. */
    public final List<WireCall> calls() {
        return calls;
    }

    public final Usage usage() {
        return usage;
    }

    /** From now on, keeps the reply's visible text for {@link #said}. */
    public final void keepText() {
        said = new StringBuilder();
    }

    /** From now on, keeps each attempt for {@link #attempt}. */
    public final void keepAttempt() {
        attempt = new Attempt(calls);
    }

    /** Null unless attempts are kept. */
    public final @Nullable Attempt attempt() {
        return attempt;
    }

    /** For a reply that its provider keeps. */
    public final void reportTo(StoredReply listener) {
        stored = listener;
    }

    protected final @Nullable StoredReply stored() {
        return stored;
    }

    /** Notes the provider's id for this attempt, and for the conversation that it belongs to or "". */
    protected final void identified(String given, String conversation) {
        if (!id.isEmpty() || given.isEmpty()) return;
        id = given;
        if (stored != null) stored.began(given, conversation);
    }

    /** From now on, also finds the calls that are written as XML in the text. */
    public final void readXml() {
        textCalls = new TextCalls(this::note);
    }

    public final String said() {
        return said == null ? "" : said.toString();
    }

    /** Whether an earlier attempt has begun the reply. */
    protected final boolean isContinued() {
        return continued;
    }

    /** Notes a new call. The frame waits for it, unless the provider has already run it. */
    protected final <C extends WireCall> C found(Frame frame, C call) {
        note(call);
        if (call.kind() != WireCall.Kind.PROVIDER) frame.holds(call);
        return call;
    }

    private void note(WireCall call) {
        if (calls.size() == MAX_CALLS) throw FrameReader.unreadable("it has more than " + MAX_CALLS + " calls");
        calls.add(call);
    }

    /** Notes a piece of the visible text of this choice. */
    protected final void text(Frame frame, ObjectNode holder, String field, int choice) {
        if (choice == 0) say(Json.text(holder, field));
        if (textCalls != null) textCalls.scan(frame, holder, field, choice);
    }

    /** Notes a piece of visible text that is not read for calls. */
    protected final void say(String text) {
        if (said != null && said.length() < MAX_SAID) said.append(text);
    }

    /** Notes a whole text that repeats what came in pieces. */
    protected final void echoedText(Frame frame, ObjectNode holder, String field) {
        if (textCalls != null && !Json.text(holder, field).isEmpty()) textCalls.scanEcho(frame, holder, field);
    }

    /** The objects of a list. Anything else in its place could hide a call from this reader and not from a client. */
    protected static List<ObjectNode> list(JsonNode holder, String field) {
        JsonNode value = holder.path(field);
        if (value.isMissingNode() || value.isNull()) return List.of();
        List<ObjectNode> objects = Json.objects(value);
        if (!value.isArray() || objects.size() != value.size())
            throw FrameReader.unreadable("'" + field + "' is not a list of objects");
        return objects;
    }
}
