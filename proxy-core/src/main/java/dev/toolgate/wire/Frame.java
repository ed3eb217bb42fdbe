package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One unit of a reply: an event, an item of a streamed list, or a whole body. Unless it is changed, it leaves as it came. */
public final class Frame {
    static final byte[] NOTHING = new byte[0];

    final byte[] lead;
    final byte[] raw;
    final String event;
    final String id;
    /** Holds the JSON, from {@code from} up to {@code to}. */
    final byte @Nullable [] payload;

    final int from;
    final int to;
    private final boolean terminator;
    private @Nullable ObjectNode json;
    private List<WireCall> calls = List.of();
    private List<TextCalls.Piece> pieces = List.of();
    private boolean changed;
    private boolean ending;
    private boolean skimmed;
    private boolean lateLineFeed;

    /**
     * @param lead what stands before an item of a list
     * @param payload the JSON, if the frame has any
     * @param terminator whether this is the [DONE] of a stream or the end of a list
     */
    Frame(byte[] lead, byte[] raw, String event, String id, byte @Nullable [] payload, boolean terminator) {
        this(lead, raw, event, id, payload, 0, payload == null ? 0 : payload.length, terminator);
    }

    /** An event whose JSON is this part of its bytes. */
    Frame(byte[] raw, String event, String id, int from, int to) {
        this(NOTHING, raw, event, id, raw, from, to, false);
    }

    private Frame(
            byte[] lead,
            byte[] raw,
            String event,
            String id,
            byte @Nullable [] payload,
            int from,
            int to,
            boolean terminator) {
        this.from = from;
        this.to = to;
        this.lead = lead;
        this.raw = raw;
        this.event = event;
        this.id = id;
        this.payload = payload;
        this.terminator = terminator;
        this.ending = terminator;
    }

    /** A new event, named after its {@code type} if it has one. */
    public static Frame of(ObjectNode json) {
        return named(Json.text(json, "type"), json);
    }

    public static Frame named(String event, ObjectNode json) {
        Frame frame = new Frame(NOTHING, NOTHING, event, "", NOTHING, false);
        frame.json = json;
        frame.changed = true;
        return frame;
    }

    /** Bytes that go out as they are, such as a comment. */
    public static Frame verbatim(String text) {
        return filler(text.getBytes(UTF_8));
    }

    /** The other half of the CRLF that ended the last event. It shares that event's fate. */
    static Frame lateLineFeed() {
        Frame frame = verbatim("\n");
        frame.lateLineFeed = true;
        return frame;
    }

    boolean isLateLineFeed() {
        return lateLineFeed;
    }

    static Frame filler(byte[] raw) {
        return new Frame(NOTHING, raw, "", "", null, false);
    }

    /** Whether the event has an id, from which a client could resume. */
    public boolean hasId() {
        return !id.isEmpty();
    }

    public String event() {
        return event;
    }

    /** The data of an event that holds one line of text. */
    public String text() {
        return new String(raw, UTF_8)
                .lines()
                .filter(line -> line.startsWith("data:"))
                .map(line -> line.substring(5).strip())
                .collect(joining());
    }

    public boolean hasJson() {
        return payload != null;
    }

    public boolean isExactly(byte[] json) {
        return payload != null && Arrays.equals(payload, from, to, json, 0, json.length);
    }

    /** Whether it was known by its bytes, as by a {@link DeltaShape}, and so says nothing else. */
    public boolean isSkimmed() {
        return skimmed;
    }

    void markSkimmed() {
        skimmed = true;
    }

    public ObjectNode json() {
        if (json == null) {
            if (!(Json.tryRead(requireNonNull(payload), from, to) instanceof ObjectNode object))
                throw FrameReader.unreadable("it is not a JSON object");
            json = object;
        }
        return json;
    }

    /** What the JSON says it is, or else the event's name. */
    public String type() {
        return json().has("type") ? Json.text(json(), "type") : event;
    }

    public int size() {
        return lead.length + raw.length;
    }

    public boolean isTerminator() {
        return terminator;
    }

    /** Whether this frame tells the client that the reply is over. A retry holds those back. */
    public boolean isEnding() {
        return ending;
    }

    public void markEnding() {
        ending = true;
    }

    /** Says that the tree was edited, so that the frame is written from it. */
    public void markChanged() {
        changed = true;
    }

    boolean isChanged() {
        return changed;
    }

    /** Every call whose verdict this frame waits for, those in its text too. */
    public List<WireCall> awaited() {
        if (pieces.isEmpty()) return calls;
        List<WireCall> all = new ArrayList<>(calls);
        pieces.forEach(piece -> all.addAll(piece.calls()));
        return all;
    }

    List<TextCalls.Piece> pieces() {
        return pieces;
    }

    void holdsText(TextCalls.Piece piece) {
        if (pieces.isEmpty()) pieces = new ArrayList<>(1);
        pieces.add(piece);
    }

    /** The format's own calls that this frame holds a piece of, in the order of those pieces. */
    public List<WireCall> calls() {
        return calls;
    }

    public void holds(WireCall call) {
        if (calls.size() == 1) calls = new ArrayList<>(calls);
        if (calls.isEmpty()) calls = List.of(call);
        else calls.add(call);
    }

    /** Lets go of the tree, which is several times the size of the bytes, while the frame waits. */
    public void shed() {
        if (!changed && pieces.isEmpty()) json = null;
    }
}
