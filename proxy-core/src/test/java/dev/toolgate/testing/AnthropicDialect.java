package dev.toolgate.testing;

import static java.util.stream.Collectors.joining;

import com.anthropic.client.AnthropicClient;
import com.anthropic.client.okhttp.AnthropicOkHttpClient;
import com.anthropic.helpers.MessageAccumulator;
import com.anthropic.models.messages.Message;
import com.anthropic.models.messages.MessageCreateParams;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;

final class AnthropicDialect extends Dialect {
    @Override
    public String path(boolean stream) {
        return "/v1/messages";
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        ObjectNode request = json(
                "{'model':%s,'max_tokens':99,'stream':%s,'messages':[{'role':'user','content':%s}]}",
                MODEL, stream, PROMPT);
        for (String tool : tools)
            request.withArray("tools").add(json("{'name':%s,'input_schema':{'type':'object'}}", tool));
        return request;
    }

    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        ObjectNode message = json(
                "{'id':%s,'type':'message','role':'assistant','model':%s,'content':[],'stop_reason':null,'stop_sequence':null,"
                        + "'usage':{'input_tokens':20,'output_tokens':1}}",
                "msg_" + SERIAL.incrementAndGet(), MODEL);
        List<String> events = new ArrayList<>(List.of(event(json("{'type':'message_start','message':%s}", message))));
        ArrayNode content = message.withArray("content");
        if (!text.isEmpty()) {
            block(events, 0, json("{'type':'text','text':''}"), List.of(json("{'type':'text_delta','text':%s}", text)));
            content.add(json("{'type':'text','text':%s}", text));
        }
        for (Call call : calls) {
            ObjectNode use = json(
                    "{'type':'tool_use','id':%s,'name':%s,'input':{}}", "use_" + SERIAL.incrementAndGet(), call.name());
            block(
                    events,
                    content.size(),
                    use,
                    fragments(call.arguments()).stream()
                            .map(part -> json("{'type':'input_json_delta','partial_json':%s}", part))
                            .toList());
            content.add(use.putRawValue("input", new com.fasterxml.jackson.databind.util.RawValue(call.arguments())));
        }
        String stop = calls.length > 0 ? "tool_use" : "end_turn";
        events.add(event(json(
                "{'type':'message_delta','delta':{'stop_reason':%s,'stop_sequence':null},'usage':{'output_tokens':7}}",
                stop)));
        events.add(event(json("{'type':'message_stop'}")));
        message.put("stop_reason", stop).withObject("usage").put("output_tokens", OUTPUT_TOKENS);
        return stream ? Answer.events(events) : Answer.json(message.toString());
    }

    private static void block(List<String> events, int index, JsonNode start, List<ObjectNode> deltas) {
        events.add(event(json("{'type':'content_block_start','index':%s,'content_block':%s}", index, start)));
        for (JsonNode delta : deltas)
            events.add(event(json("{'type':'content_block_delta','index':%s,'delta':%s}", index, delta)));
        events.add(event(json("{'type':'content_block_stop','index':%s}", index)));
    }

    @Override
    public Heard ask(String url, boolean stream) {
        AnthropicClient client = AnthropicOkHttpClient.builder()
                .baseUrl(url)
                .apiKey("own-key")
                .maxRetries(0)
                .build();
        var params = MessageCreateParams.builder()
                .model(MODEL)
                .maxTokens(99)
                .addUserMessage(PROMPT)
                .build();
        Message message;
        if (stream) {
            MessageAccumulator whole = MessageAccumulator.create();
            try (var events = client.messages().createStreaming(params)) {
                events.stream().forEach(whole::accumulate);
            }
            message = whole.message();
        } else {
            message = client.messages().create(params);
        }
        client.close();
        return heard(message);
    }

    static Heard heard(Message message) {
        String text = message.content().stream()
                .flatMap(block -> block.text().stream())
                .map(block -> block.text())
                .collect(joining());
        List<Call> calls = message.content().stream()
                .flatMap(block -> block.toolUse().stream())
                .map(use -> new Call(
                        use.name(), use._input().convert(JsonNode.class).toString()))
                .toList();
        return new Heard(text, calls, message.usage().outputTokens());
    }
}
