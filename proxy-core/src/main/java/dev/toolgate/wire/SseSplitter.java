package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.json.Json;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts server-sent events at blank lines, with CR, LF or CRLF, and reads their fields. */
final class SseSplitter implements FrameReader.Splitter {
    private static final byte[] DATA = "data".getBytes(UTF_8);
    private static final byte[] EVENT = "event".getBytes(UTF_8);
    private static final byte[] ID = "id".getBytes(UTF_8);
    private static final byte[] RETRY = "retry".getBytes(UTF_8);

    private final Bytes bytes;
    private int start;
    private int line;
    private int at;
    private boolean afterCr;
    private String event = "";
    private String id = "";
    /** Most events have the name of the one before. */
    private String lastEvent = "";

    private byte[] lastEventBytes = Frame.NOTHING;
    /** Where the first line of data lies, from the event's start; -1 before there is one. */
    private int dataFrom = -1;

    private int dataTo;
    private @Nullable ByteArrayOutputStream joined;
    private boolean hasData;
    private boolean hasBare;

    SseSplitter(Bytes bytes) {
        this.bytes = bytes;
        this.line = bytes.afterMark();
        this.at = line;
    }

    @Override
    public @Nullable Frame next(boolean end) {
        byte[] in = bytes.array;
        int length = bytes.length;
        while (at < length) {
            if (afterCr && in[at] == '\n') {
                afterCr = false;
                line = ++at;
                if (at - 1 == start) {
                    start = at;
                    return Frame.lateLineFeed();
                }
                continue;
            }
            afterCr = false;
            int stop = Bytes.lineEnd(in, at, length);
            at = stop;
            if (stop == length) break;
            boolean blank = stop == line;
            if (!blank) field(line, stop);
            at++;
            if (in[stop] == '\r') {
                afterCr = at == length;
                if (!afterCr && in[at] == '\n') at++;
            }
            line = at;
            if (blank) return take();
        }
        if (!end || start == length) return null;
        if (line < length) field(line, length);
        line = length;
        return take();
    }

    @Override
    public void compact() {
        bytes.drop(start);
        line -= start;
        at -= start;
        start = 0;
    }

    @Override
    public int taken() {
        return start;
    }

    static byte[] encode(Frame frame, String newline) {
        ByteArrayOutputStream event = new ByteArrayOutputStream();
        event.writeBytes(((frame.id.isEmpty() ? "" : "id: " + frame.id + newline)
                        + (frame.event.isEmpty() ? "" : "event: " + frame.event + newline) + "data: ")
                .getBytes(UTF_8));
        event.writeBytes(Json.bytes(frame.json()));
        event.writeBytes((newline + newline).getBytes(UTF_8));
        return event.toByteArray();
    }

    private void field(int from, int to) {
        if (bytes.array[from] == ':') return;
        if (is(DATA, from, to)) {
            hasData = true;
            data(valueAt(from + 4, to), to);
        } else if (is(EVENT, from, to)) {
            event = eventName(valueAt(from + 5, to), to);
        } else if (is(ID, from, to)) {
            id = text(valueAt(from + 2, to), to);
        } else if (!is(RETRY, from, to) && !text(from, to).isBlank()) {
            // Gemini sends an error as bare JSON, and its clients parse any such lines.
            hasBare = true;
            data(from, to);
        }
    }

    private String eventName(int from, int to) {
        if (!Arrays.equals(bytes.array, from, to, lastEventBytes, 0, lastEventBytes.length)) {
            lastEventBytes = Arrays.copyOfRange(bytes.array, from, to);
            lastEvent = text(from, to);
        }
        return lastEvent;
    }

    private void data(int from, int to) {
        if (dataFrom < 0) {
            dataFrom = from - start;
            dataTo = to - start;
            return;
        }
        if (joined == null) {
            joined = new ByteArrayOutputStream();
            joined.write(bytes.array, start + dataFrom, dataTo - dataFrom);
        }
        joined.write('\n');
        joined.write(bytes.array, from, to - from);
    }

    private Frame take() {
        byte[] raw = Arrays.copyOfRange(bytes.array, start, at);
        boolean usual = joined == null && dataFrom >= 0 && dataFrom < dataTo && raw[dataFrom] == '{';
        Frame frame = usual ? new Frame(raw, event, id, dataFrom, dataTo) : unusual(raw);
        start = at;
        event = "";
        id = "";
        dataFrom = -1;
        joined = null;
        hasData = false;
        hasBare = false;
        return frame;
    }

    private Frame unusual(byte[] raw) {
        byte[] data =
                joined != null ? joined.toByteArray() : dataFrom < 0 ? null : Arrays.copyOfRange(raw, dataFrom, dataTo);
        boolean plain = data == null || (!hasBare && isKeepAlive(data));
        boolean done = plain && data != null && new String(data, UTF_8).strip().equals("[DONE]");
        // Clients differ on a mix of data and bare lines, so it is made to fail as JSON.
        byte[] payload = plain ? null : hasBare && hasData ? Frame.NOTHING : data;
        return new Frame(Frame.NOTHING, raw, event, id, payload, done);
    }

    /** Data without a brace can hold no call, however a client reads it. */
    private static boolean isKeepAlive(byte[] data) {
        for (byte b : data) {
            if (b == '{') return false;
        }
        return true;
    }

    private boolean is(byte[] name, int from, int to) {
        byte[] in = bytes.array;
        if (to - from < name.length) return false;
        for (int i = 0; i < name.length; i++) {
            if (in[from + i] != name[i]) return false;
        }
        return to - from == name.length || in[from + name.length] == ':';
    }

    private int valueAt(int colon, int to) {
        return Math.min(to, colon + 1 < to && bytes.array[colon + 1] == ' ' ? colon + 2 : colon + 1);
    }

    private String text(int from, int to) {
        return new String(bytes.array, from, to - from, UTF_8);
    }
}
