package dev.toolgate.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The policies, requests and replies of the benchmarks, in OpenAI's Chat format. */
final class Workload {
    static final String PATH = "/v1/chat/completions";
    static final String TEXT = "Let me check.";
    static final String ALLOWED = "git diff --stat origin/main -- src/main/java";
    /** Every policy is asked before the twentieth denies this. */
    static final String DENIED = "shred /srv/volume-19/data";

    static final String NOTICE = "Stopped by the benchmark.";
    static final int AGENT_BYTES = 48_000;

    /** Code, with the quotes and line breaks that a JSON reader must stop at. */
    private static final String LINE = "    if (name.equals(\"main\")) return load(path);\n";

    private Workload() {}

    /** Each has a rule on a tool's name, and one on the arguments of the tool that is called. */
    static String policies(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> """
                - name: bench-%1$d
                  message: %2$s
                  rules:
                    - {id: admin, tool: {regex: 'admin_%1$d_\\w+'}, action: deny}
                    - {id: shred, tool: bash, when: [{param: command, contains: shred /srv/volume-%1$d/}], action: deny}
                """.formatted(i, NOTICE))
                .collect(Collectors.joining("", "policies:\n", ""));
    }

    static String smallRequest(boolean stream) {
        return request(stream, 3, 1200);
    }

    static String agentRequest(boolean stream) {
        return request(stream, 20, AGENT_BYTES);
    }

    /** A request of about this size, which a history of 1 KB messages makes up. */
    static String request(boolean stream, int tools, int bytes) {
        ObjectNode request = Json.object().put("model", "bench").put("stream", stream);
        for (int i = 0; i < tools; i++) {
            ObjectNode function = request.withArray("tools")
                    .addObject()
                    .put("type", "function")
                    .putObject("function");
            function.put("name", i == 0 ? "bash" : "tool_" + i)
                    .put("description", "Does one thing in the project, and tells how it went.");
            function.putObject("parameters")
                    .put("type", "object")
                    .putObject("properties")
                    .putObject("command")
                    .put("type", "string");
        }
        int size = request.toString().length();
        for (int turn = 0; size < bytes; turn++) {
            ObjectNode message = request.withArray("messages")
                    .addObject()
                    .put("role", turn % 2 == 0 ? "user" : "assistant")
                    .put("content", LINE.repeat(Math.min(20, 1 + (bytes - size) / LINE.length())));
            size += message.toString().length() + 1;
        }
        return request.toString();
    }

    /** A request of about this size, whose history is calls and their results of 2 KB. Every fiftieth holds a key, as does the last. */
    static String historyOfResults(int bytes) {
        ObjectNode request = (ObjectNode) requireNonNull(Json.tryRead(request(false, 20, 0)));
        ArrayNode messages = request.putArray("messages")
                .add(Json.object().put("role", "user").put("content", "Tidy up."));
        for (int left = (bytes - request.toString().length()) / 2400; left >= 0; left--) {
            messages.addObject()
                    .put("role", "assistant")
                    .putArray("tool_calls")
                    .add(call(arguments(ALLOWED)).put("id", "call_" + left));
            messages.addObject()
                    .put("role", "tool")
                    .put("tool_call_id", "call_" + left)
                    .put("content", LINE.repeat(42) + (left % 50 == 0 ? "TOKEN=ghp_" + "k7Qm2xW9z".repeat(4) : ""));
        }
        return request.toString();
    }

    static String wholeReply(String command) {
        ObjectNode message = Json.object().put("role", "assistant").put("content", TEXT);
        message.putArray("tool_calls").add(call(arguments(command)));
        return envelope("chat.completion", "message", message, "tool_calls");
    }

    /** The events of the same reply, with its arguments in pieces of eight characters. */
    static List<String> streamedReply(String command) {
        List<String> events = new ArrayList<>(List.of(text(TEXT), fragment(call(""))));
        String arguments = arguments(command);
        for (int at = 0; at < arguments.length(); at += 8) {
            ObjectNode piece = Json.object();
            piece.putObject("function").put("arguments", arguments.substring(at, Math.min(arguments.length(), at + 8)));
            events.add(fragment(piece));
        }
        events.add(ending("tool_calls"));
        return events;
    }

    static String text(String piece) {
        return event(Json.object().put("content", piece), null);
    }

    static String ending(String reason) {
        return event(Json.object(), reason) + "data: [DONE]\n\n";
    }

    private static String arguments(String command) {
        return Json.object().put("command", command).toString();
    }

    private static ObjectNode call(String arguments) {
        ObjectNode call = Json.object().put("id", "call_1").put("type", "function");
        call.putObject("function").put("name", "bash").put("arguments", arguments);
        return call;
    }

    private static String fragment(ObjectNode call) {
        return event(Json.object().set("tool_calls", Json.array().add(call.put("index", 0))), null);
    }

    private static String event(ObjectNode delta, @Nullable String finish) {
        return "data: " + envelope("chat.completion.chunk", "delta", delta, finish) + "\n\n";
    }

    private static String envelope(String kind, String field, ObjectNode body, @Nullable String finish) {
        ObjectNode reply = Json.object()
                .put("id", "chatcmpl-1")
                .put("object", kind)
                .put("created", 1)
                .put("model", "bench");
        reply.putArray("choices")
                .addObject()
                .put("index", 0)
                .put("finish_reason", finish)
                .set(field, body);
        return reply.toString();
    }
}
