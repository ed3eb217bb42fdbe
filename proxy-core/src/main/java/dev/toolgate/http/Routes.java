package dev.toolgate.http;

import dev.toolgate.snapshot.Api;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import dev.toolgate.wire.anthropic.AnthropicFormat;
import dev.toolgate.wire.anthropic.AnthropicQuestion;
import dev.toolgate.wire.chat.ChatFormat;
import dev.toolgate.wire.chat.ChatQuestion;
import dev.toolgate.wire.gemini.GeminiFormat;
import dev.toolgate.wire.gemini.GeminiQuestion;
import dev.toolgate.wire.responses.ResponsesFormat;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every route that the proxy serves. A new wire format is registered here. Whatever is not listed is refused, never tunnelled. */
final class Routes {
    private static final WireFormat CHAT = new ChatFormat();
    private static final WireFormat MESSAGES = new AnthropicFormat();
    private static final WireFormat RESPONSES = new ResponsesFormat();
    private static final WireFormat GEMINI = new GeminiFormat();

    /** How the verifier asks each kind of upstream. */
    static final Map<Api, Question> QUESTIONS = Map.of(
            Api.OPENAI,
            new ChatQuestion(CHAT),
            Api.ANTHROPIC,
            new AnthropicQuestion(MESSAGES),
            Api.GEMINI,
            new GeminiQuestion(GEMINI));

    /** One path segment that is not a way up. */
    private static final String ID = "\\w[\\w.:@-]*";

    /** Its three groups are the path up to the model, the model, and the action. */
    private static final String GEMINI_MODEL = "(/v1(?:beta|alpha)?/models/)(\\w[\\w.:@%-]*)";

    private record Entry(HttpString method, Pattern path, Route.Kind kind, Api api, WireFormat format) {
        Entry(HttpString method, String path, Route.Kind kind, Api api, WireFormat format) {
            this(method, Pattern.compile(path), kind, api, format);
        }
    }

    private static final List<Entry> ENTRIES = List.of(
            new Entry(Methods.POST, "(?:/v1)?/chat/completions", Route.Kind.GENERATE, Api.OPENAI, CHAT),
            new Entry(Methods.POST, "/v1/messages", Route.Kind.GENERATE, Api.ANTHROPIC, MESSAGES),
            new Entry(Methods.POST, "/v1/messages/count_tokens", Route.Kind.COUNT, Api.ANTHROPIC, MESSAGES),
            new Entry(Methods.POST, "(?:/v1)?/responses(?:/compact)?", Route.Kind.GENERATE, Api.OPENAI, RESPONSES),
            new Entry(Methods.POST, "(?:/v1)?/responses/input_tokens", Route.Kind.COUNT, Api.OPENAI, RESPONSES),
            new Entry(Methods.GET, "(?:/v1)?/responses/" + ID, Route.Kind.FETCH, Api.OPENAI, RESPONSES),
            new Entry(Methods.POST, "(?:/v1)?/responses/" + ID + "/cancel", Route.Kind.FETCH, Api.OPENAI, RESPONSES),
            new Entry(Methods.DELETE, "(?:/v1)?/responses/" + ID, Route.Kind.PASS, Api.OPENAI, RESPONSES),
            new Entry(
                    Methods.POST,
                    GEMINI_MODEL + "(:generateContent|:streamGenerateContent)",
                    Route.Kind.GENERATE,
                    Api.GEMINI,
                    GEMINI),
            new Entry(Methods.POST, GEMINI_MODEL + "(:countTokens)", Route.Kind.COUNT, Api.GEMINI, GEMINI),
            new Entry(
                    Methods.POST,
                    GEMINI_MODEL + "(:embedContent|:batchEmbedContents)",
                    Route.Kind.PASS,
                    Api.GEMINI,
                    GEMINI),
            new Entry(Methods.GET, "/v1beta/models(?:/" + ID + ")?", Route.Kind.PASS, Api.GEMINI, GEMINI),
            new Entry(Methods.POST, "(?:/v1)?/(?:embeddings|moderations)", Route.Kind.PASS, Api.OPENAI, CHAT),
            new Entry(Methods.GET, "(?:/v1)?/models(?:/" + ID + "){0,3}", Route.Kind.PASS, Api.OPENAI, CHAT));

    /** Where agents post their turns, so that these are found without trying patterns. */
    private static final Map<String, Route> USUAL = Stream.of("/v1/chat/completions", "/v1/messages", "/v1/responses")
            .collect(Collectors.toUnmodifiableMap(path -> path, path -> match(Methods.POST, path, false)));

    private Routes() {}

    static Route find(HttpServerExchange exchange) {
        String path = exchange.getRequestPath();
        Route usual = exchange.getRequestMethod().equals(Methods.POST) ? USUAL.get(path) : null;
        return usual != null
                ? usual
                : match(
                        exchange.getRequestMethod(),
                        path,
                        exchange.getRequestHeaders().contains("anthropic-version"));
    }

    private static Route match(HttpString method, String path, boolean anthropic) {
        for (Entry entry : ENTRIES) {
            if (!entry.method().equals(method)) continue;
            Matcher match = entry.path().matcher(path);
            if (!match.matches()) continue;
            if (match.groupCount() > 0) {
                // A colon is the one escape taken: any other could name a model to the provider under a spelling that
                // no policy knows.
                String model = match.group(2).replaceAll("(?i)%3A", ":");
                if (model.contains("%")) break;
                return new Route(entry.kind(), entry.api(), entry.format(), match.group(1), model, match.group(3));
            }
            String versioned = path.startsWith("/v1") ? path : "/v1" + path;
            // OpenAI and Anthropic list their models at the same path.
            if (anthropic && versioned.startsWith("/v1/models"))
                return new Route(entry.kind(), Api.ANTHROPIC, MESSAGES, versioned, "", "");
            return new Route(entry.kind(), entry.api(), entry.format(), versioned, "", "");
        }
        return new Route(
                Route.Kind.REFUSED,
                Api.OPENAI,
                anthropic ? MESSAGES : path.startsWith("/v1beta/") ? GEMINI : CHAT,
                path,
                "",
                "");
    }
}
