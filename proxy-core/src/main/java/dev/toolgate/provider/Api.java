package dev.toolgate.provider;

/** The family of wire formats that a provider speaks. */
public enum Api {
    OPENAI(Auth.BEARER),
    ANTHROPIC(Auth.X_API_KEY),
    GEMINI(Auth.X_GOOG_API_KEY),
    AZURE(Auth.API_KEY),
    VERTEX(Auth.BEARER),
    BEDROCK(Auth.BEARER);

    private final Auth auth;

    Api(Auth auth) {
        this.auth = auth;
    }

    /** How its maker takes a key. */
    public Auth auth() {
        return auth;
    }

    /** A cloud carries several formats. Its base URL is the host's root, and a client's path goes there unchanged. */
    public boolean isCloud() {
        return compareTo(AZURE) >= 0;
    }
}
