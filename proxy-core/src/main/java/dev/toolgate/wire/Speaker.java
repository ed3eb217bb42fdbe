package dev.toolgate.wire;

import java.util.Locale;

/** Who speaks in a message. */
public enum Speaker {
    USER,
    ASSISTANT;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
