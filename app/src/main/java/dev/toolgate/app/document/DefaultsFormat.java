package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Defaults;
import dev.toolgate.policy.Verdict;
import java.util.List;

/** The {@code defaults} section. */
public final class DefaultsFormat {
    public static final int LONGEST_ASK_SECONDS = 3600;

    private static final List<Verdict> CHOICES = List.of(Verdict.ALLOW, Verdict.DENY);

    private DefaultsFormat() {}

    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static Defaults parse(byte[] bytes) {
        return Documents.parse(bytes, DefaultsFormat::read);
    }

    public static ObjectNode write(Defaults defaults) {
        return Json.object()
                .put("llm", Value.word(defaults.llm()))
                .put("mcp", Value.word(defaults.mcp()))
                .put("on_error", Value.word(defaults.onError()))
                .put("ask_timeout_seconds", defaults.askTimeoutSeconds());
    }

    static Defaults read(Value defaults) {
        return defaults.fields(fields -> new Defaults(
                fields.get("llm", value -> value.choice(CHOICES), Defaults.STOCK.llm()),
                fields.get("mcp", value -> value.choice(CHOICES), Defaults.STOCK.mcp()),
                fields.get("on_error", value -> value.choice(CHOICES), Defaults.STOCK.onError()),
                fields.get(
                        "ask_timeout_seconds",
                        value -> (int) value.whole(0, LONGEST_ASK_SECONDS),
                        Defaults.STOCK.askTimeoutSeconds())));
    }
}
