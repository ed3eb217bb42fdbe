package dev.toolgate.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;

/** The error shape that Chat and Responses share. */
public final class OpenAiErrors {
    private OpenAiErrors() {}

    public static ObjectNode body(Failure failure) {
        ObjectNode body = Json.object();
        body.putObject("error")
                .put("message", failure.getMessage())
                .put("type", failure.reason().status() < 500 ? "invalid_request_error" : "server_error")
                .putNull("param")
                .put("code", failure.reason().code());
        return body;
    }
}
