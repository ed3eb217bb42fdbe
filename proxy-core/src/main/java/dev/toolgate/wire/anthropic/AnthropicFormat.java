package dev.toolgate.wire.anthropic;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import dev.toolgate.json.Json;
import dev.toolgate.wire.BedrockErrors;
import dev.toolgate.wire.Denials;
import dev.toolgate.wire.Dialogue;
import dev.toolgate.wire.ReplyReader;
import dev.toolgate.wire.RequestBody;
import dev.toolgate.wire.WireFormat;
import java.util.List;
import java.util.Map;

/** Messages requests. */
public final class AnthropicFormat implements WireFormat {

    private final Dialogue dialogue = new AnthropicDialogue();
    private final boolean onBedrock;

    /** @param onBedrock whether its streams and errors are those of Bedrock's Invoke */
    public AnthropicFormat(boolean onBedrock) {
        this.onBedrock = onBedrock;
    }

    @Override
    public String name() {
        return "messages";
    }

    @Override
    public Dialogue dialogue() {
        return dialogue;
    }

    @Override
    public List<RequestBody.Span> declarations(RequestBody request) {
        List<RequestBody.Span> spans = request.spans("tools", "mcp_servers");
        for (RequestBody.Item item : request.items("messages")) {
            if (item.mayDefine()) spans.add(item.span());
        }
        return spans;
    }

    @Override
    public void strip(RequestBody request, Denials denied) {
        new AnthropicTools(request, denied).strip();
    }

    @Override
    public ReplyReader reader() {
        return new AnthropicReply(onBedrock);
    }

    @Override
    public ObjectNode error(Failure failure) {
        return onBedrock ? BedrockErrors.body(failure) : errorBody(failure);
    }

    @Override
    public Map<String, String> errorHeaders(Failure failure) {
        return onBedrock ? BedrockErrors.headers(failure) : Map.of();
    }

    static ObjectNode errorBody(Failure failure) {
        String type =
                switch (failure.reason().status()) {
                    case 401 -> "authentication_error";
                    case 403 -> "permission_error";
                    case 404 -> "not_found_error";
                    case 413 -> "request_too_large";
                    case 504 -> "timeout_error";
                    default -> failure.reason().status() < 500 ? "invalid_request_error" : "api_error";
                };
        ObjectNode body = Json.object().put("type", "error");
        body.putObject("error")
                .put("type", type)
                .put("message", failure.getMessage())
                .put("code", failure.reason().code());
        return body;
    }
}
