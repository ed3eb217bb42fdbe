package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.json.Json;
import dev.toolgate.snapshot.VerifierModel;
import dev.toolgate.snapshot.VerifierSettings;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code verifier} section. Flags and the settings page give the same keys as text, and are read by the same rules. */
public final class VerifierFormat {
    public static final List<String> KEYS =
            List.copyOf(texts(VerifierSettings.STOCK).keySet());
    private static final String SOURCE_PREFIX = "quality_verifier_";
    private static final int MAX_COUNT = 1_000_000;
    private static final int MAX_SECONDS = 86_400;

    private VerifierFormat() {}

    /** Reads YAML or JSON. Throws {@link InvalidDocumentException}. */
    public static VerifierSettings parse(byte[] bytes) {
        return Documents.parse(bytes, VerifierFormat::read);
    }

    /** An empty text is an absent key. Throws {@link InvalidDocumentException}, whose paths are the keys. */
    public static VerifierSettings fromTexts(Map<String, String> texts) {
        List<DocumentNode.Entry> entries = texts.entrySet().stream()
                .filter(entry -> !entry.getValue().isBlank())
                .map(entry -> new DocumentNode.Entry(
                        new DocumentNode.Scalar(0, DocumentNode.Kind.TEXT, entry.getKey()),
                        new DocumentNode.Scalar(
                                0, DocumentNode.Kind.TEXT, entry.getValue().strip())))
                .toList();
        return Value.readAll(new DocumentNode.Mapping(0, entries), new DocumentFindings(), VerifierFormat::read);
    }

    public static Map<String, String> texts(VerifierSettings settings) {
        Map<String, String> texts = new LinkedHashMap<>();
        write(settings)
                .properties()
                .forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText("")));
        return texts;
    }

    public static ObjectNode write(VerifierSettings settings) {
        return Json.object()
                .put("model", settings.model() == null ? null : settings.model().text())
                .put("mode", Value.word(settings.mode()))
                .put("frequency", settings.frequency())
                .put("max_history", settings.maxHistory())
                .put("max_consecutive_failures", settings.maxConsecutiveFailures())
                .put("cooldown_seconds", settings.cooldownSeconds())
                .put("ttft_timeout_seconds", settings.ttftTimeoutSeconds())
                .put("timeout_seconds", settings.timeoutSeconds())
                .put("tool_followup_weight", settings.toolFollowupWeight())
                .put("verify_tool_turns", settings.verifyToolTurns())
                .put("verify_on_loop", settings.verifyOnLoop())
                .put("keep_text", settings.keepText());
    }

    static VerifierSettings read(Value section) {
        return section.fields(fields -> settings(fields, ""));
    }

    /** The keys of llm-interactive-proxy's {@code session}; null where it has none of them. */
    static @Nullable VerifierSettings readSession(Fields session) {
        session.skip(
                (key, value) -> key.startsWith(SOURCE_PREFIX) && !KEYS.contains(key.substring(SOURCE_PREFIX.length())),
                "the verifier has no such setting");
        return KEYS.stream().anyMatch(key -> session.has(SOURCE_PREFIX + key))
                ? settings(session, SOURCE_PREFIX)
                : null;
    }

    private static VerifierSettings settings(Fields fields, String prefix) {
        VerifierSettings stock = VerifierSettings.STOCK;
        return new VerifierSettings(
                fields.optional(prefix + "model", VerifierFormat::model),
                fields.get(prefix + "mode", value -> value.choice(VerifierSettings.Mode.class), stock.mode()),
                fields.get(prefix + "frequency", whole(1, MAX_COUNT), stock.frequency()),
                fields.optional(prefix + "max_history", whole(1, MAX_COUNT)),
                fields.get(prefix + "max_consecutive_failures", whole(1, MAX_COUNT), stock.maxConsecutiveFailures()),
                fields.get(prefix + "cooldown_seconds", whole(0, MAX_SECONDS), stock.cooldownSeconds()),
                fields.get(prefix + "ttft_timeout_seconds", whole(1, MAX_SECONDS), stock.ttftTimeoutSeconds()),
                fields.get(prefix + "timeout_seconds", whole(1, MAX_SECONDS), stock.timeoutSeconds()),
                fields.get(prefix + "tool_followup_weight", VerifierFormat::weight, stock.toolFollowupWeight()),
                fields.get(prefix + "verify_tool_turns", Value::bool, stock.verifyToolTurns()),
                fields.get(prefix + "verify_on_loop", Value::bool, stock.verifyOnLoop()),
                fields.get(prefix + "keep_text", Value::bool, stock.keepText()));
    }

    private static VerifierModel model(Value value) {
        if (value.text().strip().chars().anyMatch(Character::isISOControl))
            throw new IllegalArgumentException("must be one line");
        return VerifierModel.parse(value.text());
    }

    private static Function<Value, Integer> whole(int least, int most) {
        return value -> (int) value.whole(least, most);
    }

    /** The schedule counts in thousandths. */
    private static double weight(Value value) {
        BigDecimal weight = value.number();
        if (weight.signum() < 0
                || weight.compareTo(BigDecimal.ONE) > 0
                || weight.stripTrailingZeros().scale() > 3)
            throw new IllegalArgumentException("must be a number from 0 to 1, with at most three decimals");
        return weight.doubleValue();
    }
}
