package dev.toolgate.server;

import dev.toolgate.provider.Api;
import dev.toolgate.wire.WireFormat;
import dev.toolgate.wire.anthropic.AnthropicFormat;
import dev.toolgate.wire.chat.ChatFormat;
import dev.toolgate.wire.converse.ConverseFormat;
import dev.toolgate.wire.gemini.GeminiFormat;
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
    static final WireFormat CHAT = new ChatFormat();
    static final WireFormat MESSAGES = new AnthropicFormat(false);
    static final WireFormat GEMINI = new GeminiFormat();
    static final WireFormat CONVERSE = new ConverseFormat();
    static final WireFormat INVOKE = new AnthropicFormat(true);
    private static final WireFormat RESPONSES = new ResponsesFormat();

    /** One path segment that is not a way up. */
    private static final String ID = "\\w[\\w.:@-]*";

    /** The model of a path. All before it is the group "path", and all after it "action". */
    private static final String GEMINI_MODEL = "(?<path>/v1(?:beta|alpha)?/models/)(?<model>\\w[\\w.:@%-]*)";

    private static final String STORED = "(?:/v1)?/responses/(?<stored>" + ID + ")";

    private static final String CLOUD_MODEL = "(?<model>\\w[\\w.:@%-]*)";
    private static final String DEPLOYMENT = "(?<path>/openai/deployments/)" + CLOUD_MODEL;
    private static final String AZURE_RESPONSES = "/openai(?:/v1)?/responses";
    private static final String VERTEX = "/v1(?:beta1)?(?:/projects/" + ID + "/locations/" + ID + ")?/publishers/";
    private static final String VERTEX_CLAUDE = "(?<path>" + VERTEX + "anthropic/models/)" + CLOUD_MODEL;
    private static final String VERTEX_GEMINI = "(?<path>" + VERTEX + "google/models/)" + CLOUD_MODEL;
    /** Some clients leave the slash of an ARN as it is. */
    private static final String BEDROCK = "(?<path>/model/)(?<model>arn:[\\w.:%-]+/\\w[\\w.:%-]*|\\w[\\w.:%-]*)";

    private static final Pattern DECODED = Pattern.compile("\\w[\\w.:@-]*(?:/\\w[\\w.:@-]*)?");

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
                    CHAT),
            new Entry(Methods.POST, DEPLOYMENT + "(?<action>/chat/completions)", Route.Kind.GENERATE, Api.AZURE, CHAT),
            new Entry(Methods.POST, DEPLOYMENT + "(?<action>/embeddings)", Route.Kind.PASS, Api.AZURE, CHAT),
            new Entry(Methods.POST, "(?:/openai/v1|/models)/chat/completions", Route.Kind.GENERATE, Api.AZURE, CHAT),
            new Entry(Methods.POST, "(?:/openai/v1|/models)/embeddings", Route.Kind.PASS, Api.AZURE, CHAT),
            new Entry(Methods.GET, "/openai(?:/v1)?/models", Route.Kind.LIST, Api.AZURE, CHAT),
            new Entry(Methods.POST, AZURE_RESPONSES + "(?:/compact)?", Route.Kind.GENERATE, Api.AZURE, RESPONSES),
            new Entry(Methods.POST, AZURE_RESPONSES + "/input_tokens", Route.Kind.COUNT, Api.AZURE, RESPONSES),
            new Entry(Methods.GET, AZURE_RESPONSES + "/(?<stored>" + ID + ")", Route.Kind.FETCH, Api.AZURE, RESPONSES),
            new Entry(
                    Methods.POST,
                    AZURE_RESPONSES + "/(?<stored>" + ID + ")/cancel",
                    Route.Kind.FETCH,
                    Api.AZURE,
                    RESPONSES),
            new Entry(
                    Methods.DELETE, AZURE_RESPONSES + "/(?<stored>" + ID + ")", Route.Kind.PASS, Api.AZURE, RESPONSES),
            new Entry(Methods.POST, "/anthropic/v1/messages", Route.Kind.GENERATE, Api.AZURE, MESSAGES),
            new Entry(Methods.POST, "/anthropic/v1/messages/count_tokens", Route.Kind.COUNT, Api.AZURE, MESSAGES),
            new Entry(
                    Methods.POST,
                    VERTEX + "anthropic/models/count-tokens:rawPredict",
                    Route.Kind.COUNT,
                    Api.VERTEX,
                    MESSAGES),
            new Entry(
                    Methods.POST,
                    VERTEX_CLAUDE + "(?<action>:rawPredict|:streamRawPredict)",
                    Route.Kind.GENERATE,
                    Api.VERTEX,
                    MESSAGES),
            new Entry(
                    Methods.POST,
                    VERTEX_GEMINI + "(?<action>:generateContent|:streamGenerateContent)",
                    Route.Kind.GENERATE,
                    Api.VERTEX,
                    GEMINI),
            new Entry(Methods.POST, VERTEX_GEMINI + "(?<action>:countTokens)", Route.Kind.COUNT, Api.VERTEX, GEMINI),
            new Entry(
                    Methods.POST,
                    BEDROCK + "(?<action>/invoke|/invoke-with-response-stream)",
                    Route.Kind.GENERATE,
                    Api.BEDROCK,
                    INVOKE),
            new Entry(
                    Methods.POST,
                    BEDROCK + "(?<action>/converse|/converse-stream)",
                    Route.Kind.GENERATE,
                    Api.BEDROCK,
                    CONVERSE));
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
            // Only these escapes are taken: any other could name a model under a spelling that no policy knows.
            String written = group(match, "model");
            String model = written.replaceAll("(?i)%3A", ":");
            if (entry.api().isCloud()) model = model.replace("%40", "@").replaceAll("(?i)%2F", "/");
            if (model.contains("%")
                    || (entry.api().isCloud()
                            && !model.isEmpty()
                            && !DECODED.matcher(model).matches())) break;
            String own = model.isEmpty() ? path : match.group("path");
            String versioned = own.startsWith("/v1") || entry.api().isCloud() ? own : "/v1" + own;
            // OpenAI and Anthropic list their models at the same path.
            boolean listsClaude = anthropic && method.equals(Methods.GET) && versioned.startsWith("/v1/models");
            return new Route(
                    entry.kind(),
                    listsClaude ? Api.ANTHROPIC : entry.api(),
                    listsClaude ? MESSAGES : entry.format(),
                    versioned,
                    model,
                    written,
                    group(match, "action"),
                    group(match, "stored"));
        }
        return new Route(Route.Kind.REFUSED, Api.OPENAI, likeliest(path, anthropic), path, "", "", "", "");
    }

    /** The format in which a client of a path that is not served would read an error. */
    private static WireFormat likeliest(String path, boolean anthropic) {
        if (path.matches("/(?:model/|inference-profiles|foundation-models|async-invoke|guardrail/).*")) return CONVERSE;
        if (anthropic || path.contains("/anthropic/")) return MESSAGES;
        return path.startsWith("/v1beta") || path.contains("/projects/") || path.contains("/publishers/")
                ? GEMINI
                : CHAT;
    }

    private static String group(Matcher match, String name) {
        return match.pattern().pattern().contains("(?<" + name + ">") ? match.group(name) : "";
    }
}
