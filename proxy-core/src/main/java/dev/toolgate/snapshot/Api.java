package dev.toolgate.snapshot;

/** The family of wire formats that a provider speaks. */
public enum Api {
    OPENAI,
    ANTHROPIC,
    GEMINI
}
