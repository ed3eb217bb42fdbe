package dev.toolgate.testing;

import java.util.List;

/** A dialect for each wire format. */
public final class Dialects {
    public static final Dialect CHAT = new ChatDialect();
    public static final Dialect ANTHROPIC = new AnthropicDialect();
    public static final Dialect RESPONSES = new ResponsesDialect();
    public static final Dialect GEMINI = new GeminiDialect();
    public static final List<Dialect> ALL = List.of(CHAT, ANTHROPIC, RESPONSES, GEMINI);

    public static final Dialect INVOKE = new InvokeDialect();
    public static final Dialect CONVERSE = new ConverseDialect();
    /** With those whose streams are not text. */
    public static final List<Dialect> WITH_BEDROCK = List.of(CHAT, ANTHROPIC, RESPONSES, GEMINI, INVOKE, CONVERSE);

    private Dialects() {}
}
