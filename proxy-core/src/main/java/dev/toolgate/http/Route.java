package dev.toolgate.http;

import dev.toolgate.snapshot.Api;
import dev.toolgate.snapshot.Upstreams;
import dev.toolgate.wire.WireFormat;

/**
 * What a method and path mean.
 *
 * @param path as the client wrote it, but always with its version
 * @param model where the path names it; otherwise empty
 * @param action what follows the model in the path
 */
record Route(Kind kind, Api api, WireFormat format, String path, String model, String action) {
    enum Kind {
        /** Definitions are stripped, and the reply's calls judged. */
        GENERATE,
        /** Definitions are stripped; the reply holds no calls. */
        COUNT,
        /** A stored reply, whose calls are judged. */
        FETCH,
        /** No tools either way. */
        PASS,
        REFUSED
    }

    /** What its requests are counted under: never the path, which the client chose. */
    String label() {
        return switch (kind) {
            case GENERATE, COUNT, FETCH -> format.name();
            case PASS -> "passthrough";
            case REFUSED -> "unknown";
        };
    }

    /** The path at the provider, whose base URL has the version for OpenAI alone. */
    String pathAt(Upstreams.Target target) {

        String own = model.isEmpty() ? path : path + target.providerModel() + action;
        return target.upstream().basePath() + (api == Api.OPENAI ? own.substring("/v1".length()) : own);
    }
}
