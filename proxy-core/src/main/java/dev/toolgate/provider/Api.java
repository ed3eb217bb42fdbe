package dev.toolgate.provider;

/** The family of wire formats that a provider speaks. */
public enum Api {
    OPENAI(Auth.BEARER),
    ANTHROPIC(Auth.X_API_KEY),
    GEMINI(Auth.X_GOOG_API_KEY);

    private final Auth auth;

    Api(Auth auth) {
        this.auth = auth;
    }

    /** How its maker takes a key. */
    public Auth auth() {
        return auth;
    }
}
