package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.provider.Api;
import dev.toolgate.wire.WireFormat;
import java.net.URLEncoder;

/**
 * What a method and path mean.
 *
 * @param path as the client wrote it, but always with its version
 * @param model where the path names it; otherwise empty
 * @param written the model as the path spells it
 * @param action what follows the model in the path
 * @param stored the id of the stored response that the path names; otherwise empty
 */
record Route(
        Kind kind,
        Api api,
        WireFormat format,
        String path,
        String model,
        String written,
        String action,
        String stored) {
    enum Kind {
        /** Definitions are stripped, and the reply's calls judged. */
        GENERATE,
        /** Definitions are stripped; the reply holds no calls. */
        COUNT,
        /** A stored reply, whose calls are judged. */
        FETCH,
        /** No tools either way. */
        PASS,
        /** The list of models. */
        LIST,
        REFUSED
    }

    /** What its requests are counted under: never the path, which the client chose. */
    String label() {
        return switch (kind) {
            case GENERATE, COUNT, FETCH -> format.name();
            case PASS, LIST -> "passthrough";
            case REFUSED -> "unknown";
        };
    }

    /** The path from the provider's base URL on, which has the version for OpenAI alone. */
    String pathFor(String providerModel) {
        String own = model.isEmpty()
                ? path
                : path
                        + (!api.isCloud()
                                ? providerModel
                                : providerModel.equals(model) ? written : escaped(providerModel))
                        + action;
        return api == Api.OPENAI ? own.substring("/v1".length()) : own;
    }

    /** A model's name as one step of a path. */
    static String escaped(String model) {
        return URLEncoder.encode(model, UTF_8).replace("+", "%20").replace("%40", "@");
    }
}
