package dev.toolgate.testing;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.openai.client.OpenAIClient;
import com.openai.helpers.ResponseAccumulator;
import com.openai.models.responses.Response;
import com.openai.models.responses.ResponseCreateParams;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

final class ResponsesDialect extends Dialect {
    @Override
    public String path(boolean stream) {
        return "/v1/responses";
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        ObjectNode request =
                json("{'model':%s,'stream':%s,'input':[{'role':'user','content':%s}]}", MODEL, stream, PROMPT);
        for (String tool : tools)
            request.withArray("tools").add(json("{'type':'function','name':%s,'parameters':{'type':'object'}}", tool));
        return request;
    }

    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        ObjectNode response = json(
                "{'id':%s,'object':'response','created_at':5,'model':%s,'status':'in_progress','output':[]}",
                "resp_" + SERIAL.incrementAndGet(), MODEL);
        List<ObjectNode> events = new ArrayList<>(List.of(json("{'type':'response.created','response':%s}", response)));
        ArrayNode output = response.withArray("output");
        if (!text.isEmpty()) output.add(message(events, text));
        for (Call call : calls) output.add(call(events, output.size(), call));
        response.put("status", "completed")
                .set("usage", json("{'input_tokens':20,'output_tokens':7,'total_tokens':27}"));
        events.add(json("{'type':'response.completed','response':%s}", response));
        if (!stream) return Answer.json(response.toString());
        return Answer.events(IntStream.range(0, events.size())
                .mapToObj(i -> event(events.get(i).put("sequence_number", i)))
                .toList());
    }

    private static ObjectNode message(List<ObjectNode> events, String text) {
        String id = "msg_" + SERIAL.incrementAndGet();
        ObjectNode item = json("{'type':'message','id':%s,'role':'assistant','status':'in_progress','content':[]}", id);
        ObjectNode part = json("{'type':'output_text','text':%s,'annotations':[]}", text);
        events.add(itemEvent("added", 0, item));
        for (ObjectNode event : List.of(
                json(
                        "{'type':'response.content_part.added','part':%s}",
                        part.deepCopy().put("text", "")),
                json("{'type':'response.output_text.delta','delta':%s}", text),
                json("{'type':'response.output_text.done','text':%s}", text),
                json("{'type':'response.content_part.done','part':%s}", part)))
            events.add(event.put("item_id", id).put("output_index", 0).put("content_index", 0));
        item.put("status", "completed").withArray("content").add(part);
        events.add(itemEvent("done", 0, item));
        return item;
    }

    private static ObjectNode call(List<ObjectNode> events, int index, Call call) {
        String id = "fc_" + SERIAL.incrementAndGet();
        ObjectNode item = json(
                "{'type':'function_call','id':%s,'call_id':%s,'name':%s,'arguments':'','status':'in_progress'}",
                id, "call_" + SERIAL.incrementAndGet(), call.name());
        events.add(itemEvent("added", index, item));
        for (String part : fragments(call.arguments()))
            events.add(json(
                    "{'type':'response.function_call_arguments.delta','item_id':%s,'output_index':%s,'delta':%s}",
                    id, index, part));
        events.add(json(
                "{'type':'response.function_call_arguments.done','item_id':%s,'output_index':%s,'arguments':%s}",
                id, index, call.arguments()));
        events.add(
                itemEvent("done", index, item.put("arguments", call.arguments()).put("status", "completed")));
        return item;
    }

    private static ObjectNode itemEvent(String stage, int index, JsonNode item) {
        return json("{'type':%s,'output_index':%s,'item':%s}", "response.output_item." + stage, index, item);
    }

    @Override
    public Heard ask(String url, boolean stream) {
        OpenAIClient client = ChatDialect.client(url);
        var params = ResponseCreateParams.builder().model(MODEL).input(PROMPT).build();
        Response response;
        if (stream) {
            ResponseAccumulator whole = ResponseAccumulator.create();
            try (var events = client.responses().createStreaming(params)) {
                events.stream().forEach(event -> {
                    // This SDK hands an error event to its caller as a value.
                    if (event.isError())
                        throw new IllegalStateException(event.asError().message());
                    whole.accumulate(event);
                });
            }
            response = whole.response();
        } else {
            response = client.responses().create(params);
        }
        client.close();
        String text = response.output().stream()
                .flatMap(item -> item.message().stream())
                .flatMap(message -> message.content().stream())
                .map(part -> part.asOutputText().text())
                .collect(joining());
        List<Call> calls = response.output().stream()
                .flatMap(item -> item.functionCall().stream())
                .map(call -> new Call(call.name(), call.arguments()))
                .toList();
        return new Heard(
                text, calls, response.usage().map(usage -> usage.outputTokens()).orElse(0L));
    }
}
