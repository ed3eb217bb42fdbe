package dev.toolgate.testing;

import java.util.List;

/** A dialect for each wire format. */
public final class Dialects {
    public static final Dialect CHAT = new ChatDialect();
    public static final Dialect ANTHROPIC = new AnthropicDialect();
    public static final List<Dialect> ALL = List.of(CHAT, ANTHROPIC);

    private Dialects() {}
}
