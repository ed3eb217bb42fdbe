package dev.toolgate.server;

import dev.toolgate.provider.Api;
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

    /** The model of a path. All before it is the group "path", and all after it "action". */
    private static final String GEMINI_MODEL = "(?<path>/v1(?:beta|alpha)?/models/)(?<model>\\w[\\w.:@%-]*)";

    private static final String STORED = "(?:/v1)?/responses/(?<stored>" + ID + ")";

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
            new Entry(Methods.GET, STORED, Route.Kind.FETCH, Api.OPENAI, RESPONSES),
            new Entry(Methods.POST, STORED + "/cancel", Route.Kind.FETCH, Api.OPENAI, RESPONSES),
            new Entry(Methods.DELETE, STORED, Route.Kind.PASS, Api.OPENAI, RESPONSES),
            new Entry(
                    Methods.POST,
                    GEMINI_MODEL + "(?<action>:generateContent|:streamGenerateContent)",
                    Route.Kind.GENERATE,
                    Api.GEMINI,
                    GEMINI),
            new Entry(Methods.POST, GEMINI_MODEL + "(?<action>:countTokens)", Route.Kind.COUNT, Api.GEMINI, GEMINI),
            new Entry(
                    Methods.POST,
                    GEMINI_MODEL + "(?<action>:embedContent|:batchEmbedContents)",
                    Route.Kind.PASS,
                    Api.GEMINI,
                    GEMINI),
            new Entry(Methods.GET, "/v1beta/models", Route.Kind.LIST, Api.GEMINI, GEMINI),
            new Entry(
                    Methods.GET,
                    "(?<path>/v1beta/models/)(?<model>" + ID + ")(?<action>)",
                    Route.Kind.PASS,
                    Api.GEMINI,
                    GEMINI),
            new Entry(
                    Methods.POST,
                    "(?:/v1)?/(?:embeddings|moderations|alpha/search|images/generations)",
                    Route.Kind.PASS,
                    Api.OPENAI,
                    CHAT),
            new Entry(Methods.GET, "(?:/v1)?/models", Route.Kind.LIST, Api.OPENAI, CHAT),
            new Entry(
                    Methods.GET,
                    "(?<path>(?:/v1)?/models/)(?<model>" + ID + "(?:/" + ID + "){0,2})(?<action>)",
                    Route.Kind.PASS,
                    Api.OPENAI,
                    CHAT));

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
            // A colon is the one escape taken: any other could name a model under a spelling that no policy knows.
            String model = group(match, "model").replaceAll("(?i)%3A", ":");
            if (model.contains("%")) break;
            String own = model.isEmpty() ? path : match.group("path");
            String versioned = own.startsWith("/v1") ? own : "/v1" + own;
            // OpenAI and Anthropic list their models at the same path.
            boolean listsClaude = anthropic && method.equals(Methods.GET) && versioned.startsWith("/v1/models");
            return new Route(
                    entry.kind(),
                    listsClaude ? Api.ANTHROPIC : entry.api(),
                    listsClaude ? MESSAGES : entry.format(),
                    versioned,
                    model,
                    group(match, "action"),
                    group(match, "stored"));
        }
        WireFormat likeliest = anthropic ? MESSAGES : path.startsWith("/v1beta/") ? GEMINI : CHAT;
        return new Route(Route.Kind.REFUSED, Api.OPENAI, likeliest, path, "", "", "");
    }

    private static String group(Matcher match, String name) {
        return match.pattern().pattern().contains("(?<" + name + ">") ? match.group(name) : "";
    }
}
