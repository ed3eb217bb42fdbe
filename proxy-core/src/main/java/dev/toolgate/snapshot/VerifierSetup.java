package dev.toolgate.snapshot;

import dev.toolgate.policy.Template;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A tenant's verifier: its settings and the published version of each prompt. */
public record VerifierSetup(
        VerifierSettings settings,
        Prompt verifier,
        Prompt steering,
        @Nullable Candidate candidate) {
    /** What the steering template must hold, in braces. The verifier's note takes its place. */
    public static final String NOTE_PLACEHOLDER = "quality_verifier_steering_message";

    public static final VerifierSetup OFF = new VerifierSetup(
            VerifierSettings.STOCK, new Prompt(0, ""), new Prompt(0, "{" + NOTE_PLACEHOLDER + "}"), null);

    public record Prompt(int version, String text) {}

    /** A draft that is also asked about this share of the verified turns. Its verdicts are only recorded. */
    public record Candidate(UUID id, String text, int percent) {}

    /** The private system content that carries a note to the model. */
    public String steeringFor(String note) {
        return Template.fill(steering.text(), Map.of(NOTE_PLACEHOLDER, note));
    }
}
