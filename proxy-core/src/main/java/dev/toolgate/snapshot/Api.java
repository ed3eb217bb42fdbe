package dev.toolgate.snapshot;

/** The family of wire formats that a provider speaks, with how it takes a key. */
public enum Api {
    OPENAI("Authorization", "Bearer "),
    ANTHROPIC("x-api-key", ""),
    GEMINI("x-goog-api-key", "");

    private final String keyHeader;
    private final String keyPrefix;

    Api(String keyHeader, String keyPrefix) {
        this.keyHeader = keyHeader;
        this.keyPrefix = keyPrefix;
    }

    public String keyHeader() {
        return keyHeader;
    }

    public String keyValue(String key) {
        return keyPrefix + key;
    }
}
