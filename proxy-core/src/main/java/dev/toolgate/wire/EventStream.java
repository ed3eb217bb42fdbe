package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Cuts and writes AWS's binary event stream. A message is its length, its headers' length and their CRC32, then the
 * headers, the payload, and the CRC32 of all that. An exception is read as, and written from, {@code {"error": ...}}.
 */
final class EventStream implements FrameReader.Splitter {
    private static final int PRELUDE = 12;
    private static final int CRC = 4;
    private static final int STRING = 7;
    /** The size of a header's value by its type; -1 where it has a length of its own. */
    private static final int[] VALUE_BYTES = {0, 0, 1, 2, 4, 8, -1, -1, 8, 16};

    private final Bytes bytes;
    private final boolean chunked;
    private int start;

    EventStream(Bytes bytes, boolean chunked) {
        this.bytes = bytes;
        this.chunked = chunked;
    }

    @Override
    public @Nullable Frame next(boolean end) {
        int waiting = bytes.length - start;
        ByteBuffer in = ByteBuffer.wrap(bytes.array, start, waiting).slice();
        if (waiting >= PRELUDE) {
            if (in.getInt(8) != crc(in, 8)) throw FrameReader.unreadable("a frame's length fails its checksum");
            int length = in.getInt(0);
            int headerBytes = in.getInt(4);
            if (length < PRELUDE + CRC || headerBytes < 0 || headerBytes > length - PRELUDE - CRC)
                throw FrameReader.unreadable("a frame's length cannot be");
            if (waiting >= length) {
                if (in.getInt(length - CRC) != crc(in, length - CRC))
                    throw FrameReader.unreadable("a frame fails its checksum");
                Frame frame = frame(
                        Arrays.copyOfRange(bytes.array, start, start + length),
                        headers(in.slice(PRELUDE, headerBytes)),
                        Arrays.copyOfRange(bytes.array, start + PRELUDE + headerBytes, start + length - CRC));
                start += length;
                return frame;
            }
        }
        if (end && waiting > 0) throw FrameReader.unreadable("it ends inside a frame");
        return null;
    }

    @Override
    public void compact() {
        bytes.drop(start);
        start = 0;
    }

    @Override
    public int taken() {
        return start;
    }

    private Frame frame(byte[] raw, Map<String, String> headers, byte[] payload) {
        String kind = headers.getOrDefault(":message-type", "event");
        String event = headers.getOrDefault(":event-type", "");
        if (kind.equals("exception") || kind.equals("error")) {
            // Some clients go by the event's name alone.
            if (!event.isEmpty()) throw FrameReader.unreadable("a frame is both an event and an error");
            JsonNode said = requireNonNullElse(Json.tryRead(payload), Json.object());
            ObjectNode error = Json.object()
                    .put("type", headers.getOrDefault(":exception-type", headers.getOrDefault(":error-code", "")))
                    .put("message", headers.getOrDefault(":error-message", Json.text(said, "message")));
            return new Frame(
                    new byte[0],
                    raw,
                    "",
                    "",
                    Json.bytes(Json.object().put("type", "error").set("error", error)),
                    false);
        }
        if (!chunked)
            return payload.length == 0 ? Frame.filler(raw) : new Frame(new byte[0], raw, event, "", payload, false);
        JsonNode chunk = payload.length == 0 ? Json.object() : Json.tryRead(payload);
        if (chunk == null || Json.repeatsKey(chunk, Set.of()))
            throw FrameReader.unreadable("a chunk is not JSON with each key once");
        if (!event.equals("chunk") && !chunk.has("bytes")) return Frame.filler(raw);
        try {
            return new Frame(new byte[0], raw, "", "", Base64.getDecoder().decode(Json.text(chunk, "bytes")), false);
        } catch (IllegalArgumentException e) {
            throw FrameReader.unreadable("a chunk is not Base64");
        }
    }

    /** Those whose values are text. */
    private static Map<String, String> headers(ByteBuffer in) {
        Map<String, String> headers = new HashMap<>();
        try {
            while (in.hasRemaining()) {
                String name = text(in, Byte.toUnsignedInt(in.get()));
                int type = in.get();
                String value = text(in, VALUE_BYTES[type] < 0 ? Short.toUnsignedInt(in.getShort()) : VALUE_BYTES[type]);
                if (headers.put(name, type == STRING ? value : "") != null)
                    throw FrameReader.unreadable("a frame repeats a header");
            }
        } catch (BufferUnderflowException | ArrayIndexOutOfBoundsException e) {
            throw FrameReader.unreadable("a frame's headers are broken");
        }
        return headers;
    }

    private static String text(ByteBuffer in, int length) {
        byte[] text = new byte[length];
        in.get(text);
        return new String(text, UTF_8);
    }

    /** An empty event is never put in a chunk: clients pass over an event whose name they do not know. */
    static byte[] encode(Frame frame, boolean chunked) {
        ObjectNode json = frame.json();
        if (json.path("error").isObject()) {
            String type = Json.text(json.get("error"), "type");
            return message(
                    "exception",
                    type.endsWith("Exception") ? type : "modelStreamErrorException",
                    Json.object().put("message", Json.text(json.get("error"), "message")));
        }
        return chunked && !json.isEmpty()
                ? message(
                        "event",
                        "chunk",
                        Json.object().put("bytes", Base64.getEncoder().encodeToString(Json.bytes(json))))
                : message("event", frame.event(), json);
    }

    private static byte[] message(String kind, String name, JsonNode json) {
        var headers = new ByteArrayOutputStream();
        for (List<String> header : List.of(
                List.of(":" + kind + "-type", name),
                List.of(":content-type", "application/json"),
                List.of(":message-type", kind))) {
            byte[] value = header.get(1).getBytes(UTF_8);
            headers.write(header.get(0).length());
            headers.writeBytes(header.get(0).getBytes(UTF_8));
            headers.writeBytes(new byte[] {STRING, (byte) (value.length >> 8), (byte) value.length});
            headers.writeBytes(value);
        }
        byte[] payload = Json.bytes(json);
        ByteBuffer out = ByteBuffer.allocate(PRELUDE + headers.size() + payload.length + CRC);
        out.putInt(out.capacity())
                .putInt(headers.size())
                .putInt(crc(out, 8))
                .put(headers.toByteArray())
                .put(payload);
        return out.putInt(crc(out, out.position())).array();
    }

    private static int crc(ByteBuffer message, int length) {
        var crc = new CRC32();
        crc.update(message.slice(0, length));
        return (int) crc.getValue();
    }
}
