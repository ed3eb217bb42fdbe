package dev.toolgate.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import java.util.Map;

/** The error shape that Invoke and Converse share. */
public final class BedrockErrors {
    /** An event that Bedrock does not have, and that AWS's SDKs therefore pass over. */
    private static final String KEEP_ALIVE = "keepAlive";

    private BedrockErrors() {}

    public static ObjectNode body(Failure failure) {
        return Json.object().put("message", failure.getMessage());
    }

    public static Map<String, String> headers(Failure failure) {
        return Map.of(
                "x-amzn-errortype",
                switch (failure.reason().status()) {
                    case 401, 403 -> "AccessDeniedException";
                    case 404 -> "ResourceNotFoundException";
                    case 503 -> "ServiceUnavailableException";
                    case 504 -> "ModelTimeoutException";
                    default -> failure.reason().status() < 500 ? "ValidationException" : "InternalServerException";
                });
    }

    /** The exception that ends a stream. */
    public static Frame event(Failure failure) {
        ObjectNode error = body(failure)
                .put("type", failure.reason().status() < 500 ? "validationException" : "modelStreamErrorException");
        return Frame.of(Json.object().set("error", error));
    }

    public static Frame keepAlive() {
        return Frame.named(KEEP_ALIVE, Json.object());
    }
}
