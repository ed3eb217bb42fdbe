package dev.toolgate.testing;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.openai.client.OpenAIClient;
import com.openai.client.okhttp.OpenAIOkHttpClient;
import com.openai.helpers.ChatCompletionAccumulator;
import com.openai.models.chat.completions.ChatCompletion;
import com.openai.models.chat.completions.ChatCompletionCreateParams;
import dev.toolgate.json.Json;
import java.util.ArrayList;
import java.util.List;

final class ChatDialect extends Dialect {
    private static final String USAGE = "{'prompt_tokens':20,'completion_tokens':7,'total_tokens':27}";

    @Override
    public String path(boolean stream) {
        return "/v1/chat/completions";
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        ObjectNode request =
                json("{'model':%s,'stream':%s,'messages':[{'role':'user','content':%s}]}", MODEL, stream, PROMPT);
        for (String tool : tools)
            request.withArray("tools")
                    .add(json("{'type':'function','function':{'name':%s,'parameters':{'type':'object'}}}", tool));
        return request;
    }

    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        String id = "chat_" + SERIAL.incrementAndGet();
        String finish = calls.length > 0 ? "tool_calls" : "stop";
        ObjectNode message = json("{'role':'assistant'}").put("content", text.isEmpty() ? null : text);
        List<String> events = new ArrayList<>(List.of(chunk(id, message, null)));
        for (int i = 0; i < calls.length; i++) {
            ObjectNode call = json(
                    "{'id':%s,'type':'function','function':{'name':%s,'arguments':''}}",
                    "call_" + SERIAL.incrementAndGet(), calls[i].name());
            events.add(chunk(id, json("{'tool_calls':[%s]}", call.deepCopy().put("index", i)), null));
            for (String part : fragments(calls[i].arguments())) {
                events.add(chunk(id, json("{'tool_calls':[{'index':%s,'function':{'arguments':%s}}]}", i, part), null));
            }
            call.withObject("function").put("arguments", calls[i].arguments());
            message.withArray("tool_calls").add(call);
        }
        events.add(chunk(id, Json.object(), finish));
        events.add(event(json(
                "{'id':%s,'object':'chat.completion.chunk','created':5,'model':%s,'choices':[],'usage':" + USAGE + "}",
                id,
                MODEL)));
        events.add("data: [DONE]\n\n");
        if (stream) return Answer.events(events);
        return Answer.json(json(
                        "{'id':%s,'object':'chat.completion','created':5,'model':%s,'choices':[{'index':0,'message':%s,'finish_reason':%s}],'usage':"
                                + USAGE + "}",
                        id,
                        MODEL,
                        message,
                        finish)
                .toString());
    }

    private static String chunk(String id, JsonNode delta, String finish) {
        return event(json(
                "{'id':%s,'object':'chat.completion.chunk','created':5,'model':%s,'choices':[{'index':0,'delta':%s,'finish_reason':%s}]}",
                id, MODEL, delta, finish));
    }

    static OpenAIClient client(String url) {
        return OpenAIOkHttpClient.builder()
                .baseUrl(url + "/v1")
                .apiKey("own-key")
                .maxRetries(0)
                .build();
    }

    @Override
    public Heard ask(String url, boolean stream) {
        OpenAIClient client = client(url);
        var params = ChatCompletionCreateParams.builder()
                .model(MODEL)
                .addUserMessage(PROMPT)
                .build();
        ChatCompletion completion;
        if (stream) {
            ChatCompletionAccumulator whole = ChatCompletionAccumulator.create();
            try (var chunks = client.chat().completions().createStreaming(params)) {
                chunks.stream().forEach(whole::accumulate);
            }
            completion = whole.chatCompletion();
        } else {
            completion = client.chat().completions().create(params);
        }
        client.close();
        var messages = completion.choices().stream()
                .map(ChatCompletion.Choice::message)
                .toList();
        List<Call> calls = messages.stream()
                .flatMap(message -> message.toolCalls().orElse(List.of()).stream())
                .map(call -> new Call(
                        call.asFunction().function().name(),
                        call.asFunction().function().arguments()))
                .toList();
        return new Heard(
                messages.stream().map(message -> message.content().orElse("")).collect(joining()),
                calls,
                completion.usage().map(usage -> usage.completionTokens()).orElse(0L));
    }
}
