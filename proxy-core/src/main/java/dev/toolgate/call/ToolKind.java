package dev.toolgate.call;

/** What a tool does, whatever its client calls it. */
public enum ToolKind {
    SHELL,
    READ,
    WRITE,
    WEB,
    AGENT,
    /** Has no effect of its own outside the conversation. */
    PLAN,
    OTHER
}
