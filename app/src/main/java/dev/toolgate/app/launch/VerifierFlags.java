package dev.toolgate.app.launch;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.document.VerifierFormat;
import dev.toolgate.snapshot.VerifierSettings;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** The {@code --quality-verifier-*} flags: one for each key of the document's {@code verifier} section. */
public final class VerifierFlags {
    static final String PREFIX = "--quality-verifier-";

    private final Map<String, OptionSpec> byKey = new LinkedHashMap<>();

    VerifierFlags() {
        add("model", "MODEL", "The model that checks replies, as upstream:model?name=value. Unset: off.");
        add("mode", "MODE", "enforce, or shadow to only record verdicts.");
        add("frequency", "TURNS", "Check one turn in this many.");
        add("max_history", "MESSAGES", "Show the verifier only the last messages. Default: all.");
        add("max_consecutive_failures", "COUNT", "Failures in a row that open the breaker.");
        add("cooldown_seconds", "SECONDS", "How long the breaker stays open.");
        add("ttft_timeout_seconds", "SECONDS", "The wait for the verifier's first token.");
        add("timeout_seconds", "SECONDS", "The wait for its whole answer.");
        add("tool_followup_weight", "WEIGHT", "What a turn of tool results counts for, from 0 to 1.");
        add("verify_tool_turns", "true|false", "Also check replies that have calls and no text.");
        add("verify_on_loop", "true|false", "Check early when an agent repeats a call.");
        add("keep_text", "true|false", "Keep the conversation with each verification.");
    }

    public static String flagOf(String key) {
        return PREFIX + key.replace('_', '-');
    }

    /** What flags and variables set, by key. */
    public Map<String, String> overrides() {
        Map<String, String> overrides = new LinkedHashMap<>();
        byKey.forEach((key, flag) -> {
            String text = flag.getValue();
            if (text != null) overrides.put(key, text);
        });
        return overrides;
    }

    Collection<OptionSpec> specs() {
        return byKey.values();
    }

    private void add(String key, String label, String description) {
        String stock = VerifierFormat.texts(VerifierSettings.STOCK).getOrDefault(key, "");
        OptionSpec.Builder flag = OptionSpec.builder(flagOf(key))
                .type(String.class)
                .paramLabel(label)
                .converters(text -> checked(key, text))
                .description(stock.isEmpty() ? description : description + " Default: " + stock + ".");
        if (label.equals("true|false")) flag.arity("0..1").fallbackValue("true");
        byKey.put(key, flag.build());
    }

    private static String checked(String key, String text) {
        try {
            VerifierFormat.fromTexts(Map.of(key, text));
            return text;
        } catch (InvalidDocumentException e) {
            var refusal = new TypeConversionException(e.faults().get(0).cause());
            refusal.initCause(e);
            throw refusal;
        }
    }
}
