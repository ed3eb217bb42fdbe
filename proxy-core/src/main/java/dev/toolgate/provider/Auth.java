package dev.toolgate.provider;

/** How a stored key is sent. */
public enum Auth {
    BEARER("Authorization", "Bearer "),
    X_API_KEY("x-api-key", ""),
    API_KEY("api-key", ""),
    X_GOOG_API_KEY("x-goog-api-key", ""),
    /** A signature, with this machine's AWS credentials. */
    AWS("Authorization", ""),
    /** A token, from this machine's Google credentials. */
    GOOGLE("Authorization", "Bearer ");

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

    /** Whether the credential comes from a cloud's usual places, and no key is stored. */
    public boolean isAmbient() {
        return this == AWS || this == GOOGLE;
    }
}
