package dev.toolgate.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a client posted. The body is what is judged, so one that a server could read another way is refused.
 *
 * @param id a null node for a notification, a response or a batch
 * @param method "" for a response or a batch
 * @param params of a batch, its messages
 */
record RpcMessage(JsonNode id, String method, JsonNode params, boolean batch) {
    /** Stands for a GET or a DELETE, which have no body. */
    static final RpcMessage NONE = new RpcMessage(NullNode.instance, "", MissingNode.getInstance(), false);

    private static final String STATELESS_ERA = "2026-07-28";
    private static final Pattern BASE64_FORM = Pattern.compile("=\\?base64\\?(.*)\\?=");

    /** Ends the request with a 400 and this JSON-RPC error. */
    static final class Invalid extends RuntimeException {
        final transient ObjectNode response;

        Invalid(JsonNode id, int code, String message) {
            super(message, null, false, false);
            this.response = RpcErrors.of(id, code, message);
        }
    }

    static RpcMessage read(byte[] body, HeaderMap headers) {
        String type = headers.getFirst(Headers.CONTENT_TYPE);
        // A server that honoured another charset would read other text than is judged here.
        if (type != null && type.matches("(?i).*charset\\s*=(?!\\s*\"?utf-?8\"?\\s*$).*"))
            throw invalid("The body must be UTF-8");
        JsonNode json = Json.tryRead(body);
        if (json == null || !json.isContainerNode())
            throw new Invalid(NullNode.instance, RpcErrors.PARSE_ERROR, "The body is not a JSON-RPC message");
        if (Json.repeatsKey(json, Set.of("arguments"))) throw invalid("The message repeats a key");
        if (json.isObject()) return one(json).agreeingWith(headers);
        if (json.valueStream().map(RpcMessage::one).anyMatch(RpcMessage::isCall))
            throw invalid("Toolgate takes no tools/call in a batch: send it by itself");
        return new RpcMessage(NullNode.instance, "", json, true).agreeingWith(headers);
    }

    private static RpcMessage one(JsonNode json) {
        if (!json.isObject() || (json.has("method") && !json.get("method").isTextual()))
            throw invalid("The body is not a JSON-RPC message");
        refuseLookalikes(json, "method", "params");
        boolean request = json.has("method") && json.has("id");
        RpcMessage message = new RpcMessage(
                request ? json.get("id") : NullNode.instance, Json.text(json, "method"), json.path("params"), false);
        if (message.isCall()) {
            refuseLookalikes(message.params, "name", "arguments");
            if (message.toolName().isBlank())
                throw new Invalid(message.id, -32602, "A tools/call needs the tool's name");
        }
        return message;
    }

    /** Some JSON libraries, Go's among them, match keys without regard to case. */
    private static void refuseLookalikes(JsonNode object, String... keys) {
        object.fieldNames().forEachRemaining(name -> {
            for (String key : keys) {
                if (name.equalsIgnoreCase(key) && !name.equals(key))
                    throw invalid("The key '" + name + "' must be written '" + key + "'");
            }
        });
    }

    private RpcMessage agreeingWith(HeaderMap headers) {
        for (String claimed : headers.eachValue(new HttpString("Mcp-Method"))) {
            if (!claimed.strip().equals(method))
                throw new Invalid(id, RpcErrors.HEADER_MISMATCH, "The Mcp-Method header disagrees with the body");
        }
        List<String> names = Stream.of(isCall() ? new String[] {"name"} : new String[] {"name", "uri", "taskId"})
                .filter(params::has)
                .map(key -> params.get(key).asText())
                .toList();
        for (String claimed : headers.eachValue(new HttpString("Mcp-Name"))) {
            if (!names.isEmpty() && !names.contains(decode(claimed.strip())))
                throw new Invalid(id, RpcErrors.HEADER_MISMATCH, "The Mcp-Name header disagrees with the body");
        }
        return this;
    }

    private String decode(String value) {
        Matcher encoded = BASE64_FORM.matcher(value);
        try {
            return encoded.matches() ? new String(Base64.getDecoder().decode(encoded.group(1)), UTF_8) : value;
        } catch (IllegalArgumentException e) {
            throw new Invalid(id, RpcErrors.HEADER_MISMATCH, "The Mcp-Name header is not valid base64");
        }
    }

    private static Invalid invalid(String message) {
        return new Invalid(NullNode.instance, RpcErrors.INVALID_REQUEST, message);
    }

    boolean isCall() {
        return method.strip().equalsIgnoreCase("tools/call");
    }

    /** The ids of the requests that it cancels. */
    List<JsonNode> cancels() {
        if (batch)
            return params.valueStream()
                    .map(RpcMessage::one)
                    .flatMap(each -> each.cancels().stream())
                    .toList();
        return method.equals("notifications/cancelled") && params.hasNonNull("requestId")
                ? List.of(params.get("requestId"))
                : List.of();
    }

    boolean awaitsResponse() {
        return !id.isNull();
    }

    String toolName() {
        return Json.text(params, "name");
    }

    ToolCall call() {
        return new ToolCall(Tool.function(toolName()), Arguments.of(params.get("arguments")));
    }

    /** A refused call is a tool's result and not a protocol error, so that the model can read it. */
    ObjectNode refusal(String reason, HeaderMap headers) {
        ObjectNode response = Json.object().put("jsonrpc", "2.0").set("id", id);
        ObjectNode result = response.putObject("result").put("isError", true);
        result.putArray("content").addObject().put("type", "text").put("text", reason);
        if (isStateless(headers)) result.put("resultType", "complete");
        return response;
    }

    boolean isStateless(HeaderMap headers) {
        String version = params.path("_meta")
                .path("io.modelcontextprotocol/protocolVersion")
                .asText(headers.getFirst("MCP-Protocol-Version"));
        return version != null && version.compareTo(STATELESS_ERA) >= 0;
    }
}
