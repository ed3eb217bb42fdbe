package dev.toolgate.testing;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.genai.Client;
import com.google.genai.types.GenerateContentResponse;
import com.google.genai.types.HttpOptions;
import com.google.genai.types.HttpRetryOptions;
import com.google.genai.types.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

final class GeminiDialect extends Dialect {
    @Override
    public String path(boolean stream) {
        return "/v1beta/models/" + MODEL + (stream ? ":streamGenerateContent?alt=sse" : ":generateContent");
    }

    @Override
    public ObjectNode request(boolean stream, String... tools) {
        ObjectNode request = json("{'contents':[{'role':'user','parts':[{'text':%s}]}]}", PROMPT);
        if (tools.length > 0)
            request.withArray("tools")
                    .add(json(
                            "{'functionDeclarations':%s}",
                            Stream.of(tools)
                                    .map(tool -> json("{'name':%s}", tool))
                                    .toList()));
        return request;
    }

    /** Gemini sends each call whole, in a stream too. */
    @Override
    public Answer reply(boolean stream, String text, Call... calls) {
        List<ObjectNode> parts = new ArrayList<>();
        if (!text.isEmpty() || calls.length == 0) parts.add(json("{'text':%s}", text));
        for (Call call : calls) {
            ObjectNode part = json("{'functionCall':{'name':%s}}", call.name());
            part.withObject("functionCall")
                    .putRawValue("args", new com.fasterxml.jackson.databind.util.RawValue(call.arguments()));
            parts.add(part);
        }
        if (!stream) return Answer.json(chunk(parts, true));
        return Answer.events(IntStream.range(0, parts.size())
                .mapToObj(i -> "data: " + chunk(parts.subList(i, i + 1), i == parts.size() - 1) + "\r\n\r\n")
                .toList());
    }

    private static String chunk(List<ObjectNode> parts, boolean last) {
        ObjectNode chunk =
                json("{'candidates':[{'content':{'role':'model','parts':[]},'index':0}],'modelVersion':%s}", MODEL);
        chunk.withArray("/candidates/0/content/parts").addAll(parts);
        if (last) {
            chunk.withObject("/candidates/0").put("finishReason", "STOP");
            chunk.set("usageMetadata", json("{'promptTokenCount':20,'candidatesTokenCount':7,'totalTokenCount':27}"));
        }
        return chunk.toString();
    }

    @Override
    public Heard ask(String url, boolean stream) {
        var options = HttpOptions.builder()
                .baseUrl(url)
                .retryOptions(HttpRetryOptions.builder().attempts(1).build())
                .build();
        List<GenerateContentResponse> chunks = new ArrayList<>();
        try (Client client = Client.builder()
                .vertexAI(false)
                .apiKey("own-key")
                .httpOptions(options)
                .build()) {
            if (stream) {
                try (var events = client.models.generateContentStream(MODEL, PROMPT, null)) {
                    events.forEach(chunks::add);
                }
            } else {
                chunks.add(client.models.generateContent(MODEL, PROMPT, null));
            }
        }
        List<Part> parts = chunks.stream()
                .flatMap(chunk -> chunk.candidates().orElse(List.of()).stream())
                .flatMap(candidate -> candidate.content().stream())
                .flatMap(content -> content.parts().orElseThrow().stream())
                .toList();
        List<Call> calls = parts.stream()
                .flatMap(part -> part.functionCall().stream())
                .map(call -> new Call(
                        call.name().orElse(""),
                        json("%s", call.args().orElse(Map.of())).toString()))
                .toList();
        int tokens = chunks.stream()
                .flatMap(chunk -> chunk.usageMetadata().stream())
                .flatMap(usage -> usage.candidatesTokenCount().stream())
                .reduce(0, (earlier, later) -> later);
        return new Heard(parts.stream().flatMap(part -> part.text().stream()).collect(joining()), calls, tokens);
    }
}
