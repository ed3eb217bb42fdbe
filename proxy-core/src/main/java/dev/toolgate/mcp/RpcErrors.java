package dev.toolgate.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;

/** JSON-RPC error responses. */
public final class RpcErrors {
    static final int PARSE_ERROR = -32700;
    static final int INVALID_REQUEST = -32600;
    static final int HEADER_MISMATCH = -32020;

    private static final int INTERNAL_ERROR = -32603;

    private RpcErrors() {}

    /** For a request whose id is not known. */
    public static ObjectNode of(Failure failure) {
        return of(NullNode.instance, failure);
    }

    static ObjectNode of(JsonNode id, Failure failure) {
        return of(id, failure.reason().status() < 500 ? INVALID_REQUEST : INTERNAL_ERROR, failure.getMessage());
    }

    static ObjectNode of(JsonNode id, int code, String message) {
        ObjectNode response = Json.object().put("jsonrpc", "2.0").set("id", id);
        response.putObject("error").put("code", code).put("message", message);
        return response;
    }
}
