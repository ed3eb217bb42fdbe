package dev.toolgate.app.calls.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.toolgate.app.calls.RecordedCall;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** A spool file has a line for each call: a CRC-32C in hex, a space, and the call as JSON. So damage costs only the lines that it touches. */
final class SpoolFormat {
    /** Ends each file's name, where damage to the content cannot reach it. A field that is added to {@link RecordedCall} needs no new one: an older line leaves it null. */
    static final String VERSION = "v1";

    private static final int PREFIX = 9;
    private static final ObjectMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .build())
                    .build())
            .addModule(new JavaTimeModule())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
            .build();

    record Content(List<RecordedCall> calls, int damaged) {}

    private SpoolFormat() {}

    static byte[] line(RecordedCall call) {
        try {
            byte[] json = JSON.writeValueAsBytes(call);
            return ByteBuffer.allocate(PREFIX + json.length + 1)
                    .put(prefix(json, 0, json.length))
                    .put(json)
                    .put((byte) '\n')
                    .array();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Content read(byte[] file) {
        List<RecordedCall> calls = new ArrayList<>();
        int damaged = 0;
        int start = 0;
        while (start < file.length) {
            int end = start;
            while (end < file.length && file[end] != '\n') end++;
            RecordedCall call = call(file, start, end);
            if (call == null) damaged++;
            else calls.add(call);
            start = end + 1;
        }
        return new Content(calls, damaged);
    }

    private static @Nullable RecordedCall call(byte[] file, int start, int end) {
        int json = start + PREFIX;
        if (json >= end || !Arrays.equals(file, start, json, prefix(file, json, end - json), 0, PREFIX)) return null;
        try {
            return JSON.readValue(file, json, end - json, RecordedCall.class);
        } catch (IOException e) {
            return null;
        }
    }

    private static byte[] prefix(byte[] bytes, int from, int length) {
        CRC32C sum = new CRC32C();
        sum.update(bytes, from, length);
        return (HexFormat.of().toHexDigits((int) sum.getValue()) + " ").getBytes(UTF_8);
    }
}
