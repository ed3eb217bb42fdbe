package dev.toolgate.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import software.amazon.awssdk.services.bedrockruntime.model.ContentBlock;
import software.amazon.awssdk.services.bedrockruntime.model.ConverseStreamResponseHandler;
import software.amazon.awssdk.services.bedrockruntime.model.Message;

final class ConverseDialect extends BedrockDialect {
    @Override
    public String path(boolean stream) {
        return "/model/" + MODEL + (stream ? "/converse-stream" : "/converse");
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        ObjectNode request = json("{'messages':[{'role':'user','content':[{'text':%s}]}]}", PROMPT);
        for (String tool : tools)
            request.withArray("/toolConfig/tools")
                    .add(json("{'toolSpec':{'name':%s,'inputSchema':{'json':{}}}}", tool));
        return request;
    }

    @Override
    public List<String> declared(JsonNode request) {
        return request.path("toolConfig").findValuesAsText("name");
    }

    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        List<byte[]> frames = new ArrayList<>(List.of(frame("messageStart", json("{'role':'assistant'}"))));
        ArrayNode content = Json.array();
        if (!text.isEmpty()) {
            frames.add(frame("contentBlockDelta", json("{'contentBlockIndex':0,'delta':{'text':%s}}", text)));
            frames.add(frame("contentBlockStop", json("{'contentBlockIndex':0}")));
            content.add(json("{'text':%s}", text));
        }
        for (Call call : calls) {
            ObjectNode use = json("{'toolUseId':%s,'name':%s}", "use_" + SERIAL.incrementAndGet(), call.name());
            frames.add(frame(
                    "contentBlockStart", json("{'contentBlockIndex':%s,'start':{'toolUse':%s}}", content.size(), use)));
            for (String part : fragments(call.arguments()))
                frames.add(frame(
                        "contentBlockDelta",
                        json("{'contentBlockIndex':%s,'delta':{'toolUse':{'input':%s}}}", content.size(), part)));
            frames.add(frame("contentBlockStop", json("{'contentBlockIndex':%s}", content.size())));
            content.addObject().set("toolUse", use.putRawValue("input", new RawValue(call.arguments())));
        }
        ObjectNode stop = json("{'stopReason':%s}", calls.length > 0 ? "tool_use" : "end_turn");
        ObjectNode usage =
                json("{'usage':{'inputTokens':20,'outputTokens':7,'totalTokens':27},'metrics':{'latencyMs':1}}");
        frames.addAll(List.of(frame("messageStop", stop), frame("metadata", usage)));
        ObjectNode whole = json("{'output':{'message':{'role':'assistant'}}}");
        whole.withObject("/output/message").set("content", content);
        whole.setAll(stop);
        whole.setAll(usage);
        return stream ? frames(frames) : Answer.json(whole.toString());
    }

    @Override
    public Heard ask(String url, boolean stream) {
        Message prompt = Message.builder()
                .role("user")
                .content(ContentBlock.fromText(PROMPT))
                .build();
        StringBuilder text = new StringBuilder();
        Map<Integer, Call> calls = new TreeMap<>();
        AtomicLong tokens = new AtomicLong();
        try (var client = client(url)) {
            if (stream) {
                var visitor = ConverseStreamResponseHandler.Visitor.builder()
                        .onContentBlockStart(start -> calls.put(
                                start.contentBlockIndex(),
                                new Call(start.start().toolUse().name(), "")))
                        .onContentBlockDelta(part -> {
                            if (part.delta().text() != null)
                                text.append(part.delta().text());
                            else
                                calls.compute(
                                        part.contentBlockIndex(),
                                        (i, call) -> new Call(
                                                call.name(),
                                                call.arguments()
                                                        + part.delta().toolUse().input()));
                        })
                        .onMetadata(metadata -> tokens.set(metadata.usage().outputTokens()))
                        .build();
                client.converseStream(
                                ask -> ask.modelId(MODEL).messages(prompt),
                                ConverseStreamResponseHandler.builder()
                                        .subscriber(visitor)
                                        .build())
                        .join();
            } else {
                var reply = client.converse(ask -> ask.modelId(MODEL).messages(prompt))
                        .join();
                tokens.set(reply.usage().outputTokens());
                for (ContentBlock block : reply.output().message().content()) {
                    if (block.text() != null) text.append(block.text());
                    else
                        calls.put(
                                calls.size(),
                                new Call(
                                        block.toolUse().name(),
                                        json("%s", block.toolUse().input().unwrap())
                                                .toString()));
                }
            }
        }
        return new Heard(text.toString(), List.copyOf(calls.values()), tokens.get());
    }
}
