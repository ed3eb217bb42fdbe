package dev.toolgate.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.failure.Reason;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.json.Json;
import dev.toolgate.provider.Auth;
import dev.toolgate.transport.Capture;
import dev.toolgate.transport.Outbound;
import dev.toolgate.wire.Frame;
import dev.toolgate.wire.FrameReader;
import dev.toolgate.wire.Framing;
import io.undertow.util.HttpString;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a provider objected to, in words that are fit for the record. */
public final class ProviderError {
    private static final int LONGEST = 500;
    private static final int PART = 8;

    private ProviderError() {}

    /** Throws a Failure for any reply but a success with no error in it. */
    static void refuseIfAny(Outbound request, List<String> secrets, Capture.Reply reply) {
        JsonNode error = errorIn(reply.body().toByteArray());
        if (reply.status() < 300 && error == null) return;
        String what = reply.status() < 300 ? " sent an error" : " answered " + reply.status();
        throw Reason.UPSTREAM_UNREADABLE.because(
                request.peer() + what + (error == null ? "" : ": " + words(error, reply.status(), request, secrets)));
    }

    /** The reply's error, or else the start of its body. */
    public static String quoted(Outbound request, List<String> secrets, Capture.Reply reply) {
        byte[] body = reply.body().toByteArray();
        JsonNode error = reply.status() < 300 ? null : errorIn(body);
        String start = new String(body, 0, Math.min(body.length, 20 * LONGEST), UTF_8).replaceAll("\\s+", " ");
        JsonNode said = error != null ? error : Json.object().put("message", start);
        String words = words(said, 0, request, secrets);
        if (reply.status() != 401 && reply.status() != 403) return words;
        // A refusal of a key quotes a part of it.
        List<String> sent = sent(request, secrets);
        return Stream.of(words.split(" ", -1))
                .map(word -> word.contains("**") || sent.stream().anyMatch(secret -> overlap(word, secret))
                        ? "[a secret]"
                        : word)
                .collect(joining(" "));
    }

    private static boolean overlap(String word, String secret) {
        return IntStream.rangeClosed(0, word.length() - PART)
                .anyMatch(at -> secret.contains(word.substring(at, at + PART)));
    }

    private static List<String> sent(Outbound request, List<String> secrets) {
        List<String> sent = new ArrayList<>(secrets);
        for (Auth place : Auth.values())
            request.headers().eachValue(new HttpString(place.header())).forEach(sent::add);
        return sent;
    }

    private static @Nullable JsonNode errorIn(byte[] body) {
        FrameReader frames = new FrameReader(Integer.MAX_VALUE, Framing.EVENTS);
        frames.add(body);
        frames.end();
        try {
            for (Frame frame = frames.next(); frame != null; frame = frames.next()) {
                if (!frame.hasJson()) continue;
                ObjectNode json = frame.json();
                for (JsonNode error :
                        List.of(json.path("error"), json.path("response").path("error"))) {
                    if (error.isObject()) return error;
                    if (error.isTextual()) return Json.object().set("message", error);
                }
                if (json.path("message").isTextual() || json.path("detail").isTextual()) return json;
            }
        } catch (Failure unreadable) {
            // An error page in HTML says no more than its status.
        }
        return null;
    }

    /** A refusal of a key quotes a part of it, so there only the code is kept. Elsewhere, what was sent is taken out. */
    private static String words(JsonNode error, int status, Outbound request, List<String> secrets) {
        String codes = Stream.of("code", "type", "status", "param")
                .map(key -> Json.text(error, key))
                .filter(code -> !code.isEmpty())
                .collect(joining(", "));
        String message = status == 401 ? "" : Json.text(error, "message") + Json.text(error, "detail");
        String words = (message + (codes.isEmpty() ? "" : " (" + codes + ")")).strip();
        for (String secret : sent(request, secrets)) {
            if (secret.length() >= 6) words = words.replace(secret.replaceFirst("^Bearer ", ""), "[a secret]");
        }
        words = Secrets.mask(words);
        return words.length() > LONGEST ? words.substring(0, LONGEST) + "..." : words;
    }
}
