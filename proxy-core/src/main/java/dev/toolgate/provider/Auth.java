package dev.toolgate.provider;

/** How a stored key is sent. */
public enum Auth {
    BEARER("Authorization", "Bearer "),
    X_API_KEY("x-api-key", ""),
    API_KEY("api-key", ""),
    X_GOOG_API_KEY("x-goog-api-key", "");

    private final String header;
    private final String prefix;

    Auth(String header, String prefix) {
        this.header = header;
        this.prefix = prefix;
    }

    public String header() {
        return header;
    }

    public String value(String key) {
        return prefix + key;
    }
}
