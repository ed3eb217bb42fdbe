package dev.toolgate.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Reason;
import dev.toolgate.provider.Upstream;
import dev.toolgate.provider.Upstreams;
import dev.toolgate.wire.Question;
import dev.toolgate.wire.WireFormat;
import dev.toolgate.wire.anthropic.AnthropicQuestion;
import dev.toolgate.wire.chat.ChatQuestion;
import dev.toolgate.wire.converse.ConverseQuestion;
import dev.toolgate.wire.gemini.GeminiQuestion;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the verifier asks a model on each kind of upstream. */
final class CriticRoutes {
    private static final Question CHAT = new ChatQuestion(Routes.CHAT);
    private static final Question MESSAGES = new AnthropicQuestion(Routes.MESSAGES);
    private static final Question GEMINI = new GeminiQuestion(Routes.GEMINI);
    private static final Pattern PLACE = Pattern.compile("/v1\\w*(/projects/[^/]+/locations/[^/]+)/.*");

    /** A question in a format that a cloud carries at a path of its own. */
    private record Hosted(Question plain, String path, UnaryOperator<ObjectNode> fit) implements Question {
        @Override
        public String target(String model) {
            return path;
        }

        @Override
        public Map<String, String> headers() {
            return plain.headers();
        }

        @Override
        public ObjectNode body(String model, String system, Map<String, JsonNode> parameters) {
            return fit.apply(plain.body(model, system, parameters));
        }

        @Override
        public WireFormat format() {
            return plain.format();
        }
    }

    private CriticRoutes() {}

    /** @param checked the path of the turn that is checked, if that went to the same upstream; otherwise "" */
    static Question of(Upstreams.Target target, String checked) {
        boolean claude = target.providerModel().toLowerCase(Locale.ROOT).contains("claude");
        return switch (target.upstream().api()) {
            case OPENAI -> CHAT;
            case ANTHROPIC -> MESSAGES;
            case GEMINI -> GEMINI;
            case BEDROCK -> new ConverseQuestion(Routes.CONVERSE);
            case AZURE ->
                new Hosted(
                        claude ? MESSAGES : CHAT,
                        claude ? "/anthropic/v1/messages" : "/openai/v1/chat/completions",
                        body -> body);
            case VERTEX -> {
                String models = "/v1" + place(target.upstream(), checked) + "/publishers/"
                        + (claude ? "anthropic" : "google") + "/models/" + Route.escaped(target.providerModel());
                yield claude
                        ? new Hosted(
                                MESSAGES,
                                models + ":streamRawPredict",
                                body -> body.put("anthropic_version", "vertex-2023-10-16")
                                        .without("model"))
                        : new Hosted(GEMINI, models + ":streamGenerateContent?alt=sse", body -> body);
            }
        };
    }

    private static String place(Upstream upstream, String checked) {
        if (!upstream.place().isEmpty()) return upstream.place();
        Matcher same = PLACE.matcher(checked);
        if (same.matches()) return same.group(1);
        throw Reason.BAD_REQUEST.because(
                "To be asked by the verifier, the upstream '" + upstream.name() + "' needs a project and a region");
    }
}
