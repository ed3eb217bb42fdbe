package dev.toolgate.spi;

/** How a call ended. The names are the same in events, logs and pages. */
public enum Outcome {
    ALLOWED,
    BLOCKED,
    SHADOWED,
    ERROR
}
