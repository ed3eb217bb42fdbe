package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.anthropic.core.ObjectMappers;
import com.anthropic.helpers.MessageAccumulator;
import com.anthropic.models.messages.Message;
import com.anthropic.models.messages.RawMessageStreamEvent;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import java.util.Base64;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.bedrockruntime.model.InvokeModelWithResponseStreamResponseHandler;

/** Anthropic's bodies, as Bedrock carries them. */
final class InvokeDialect extends BedrockDialect {
    private static final AnthropicDialect INSIDE = new AnthropicDialect();
    private static final String CLAUDE = "anthropic.claude-test-v1";

    @Override
    public String path(boolean stream) {
        return "/model/" + CLAUDE + (stream ? "/invoke-with-response-stream" : "/invoke");
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        return INSIDE.request(stream, tools)
                .put("anthropic_version", "bedrock-2023-05-31")
                .remove(java.util.List.of("model", "stream"));
    }

    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        Answer plain = INSIDE.reply(stream, text, calls);
        if (!stream) return plain;
        return frames(plain.text()
                .lines()
                .filter(line -> line.startsWith("data: "))
                .map(line -> frame(
                        "chunk",
                        json(
                                "{'bytes':%s,'p':'abc'}",
                                Base64.getEncoder()
                                        .encodeToString(line.substring(6).getBytes(UTF_8)))))
                .toList());
    }

    @Override
    public Heard ask(String url, boolean stream) {
        SdkBytes body = SdkBytes.fromByteArray(Json.bytes(request(stream)));
        try (var client = client(url)) {
            if (!stream)
                return AnthropicDialect.heard(read(
                        client.invokeModel(ask -> ask.modelId(CLAUDE).body(body))
                                .join()
                                .body(),
                        Message.class));
            MessageAccumulator whole = MessageAccumulator.create();
            client.invokeModelWithResponseStream(
                            ask -> ask.modelId(CLAUDE).body(body),
                            InvokeModelWithResponseStreamResponseHandler.builder()
                                    .subscriber(InvokeModelWithResponseStreamResponseHandler.Visitor.builder()
                                            .onChunk(chunk -> {
                                                if (!chunk.bytes()
                                                        .asUtf8String()
                                                        .contains("\"ping\""))
                                                    whole.accumulate(read(chunk.bytes(), RawMessageStreamEvent.class));
                                            })
                                            .build())
                                    .build())
                    .join();
            return AnthropicDialect.heard(whole.message());
        }
    }

    private static <T> T read(SdkBytes json, Class<T> type) {
        return ObjectMappers.jsonMapper().convertValue(Json.tryRead(json.asByteArray()), type);
    }
}
