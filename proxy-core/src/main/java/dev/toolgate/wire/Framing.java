package dev.toolgate.wire;

/** How a reply's JSON values are laid out. */
public enum Framing {
    /** One object. */
    WHOLE,
    /** Server-sent events. */
    SSE,
    /** A list that is streamed item by item, as Gemini does without alt=sse. */
    ARRAY
}
