package dev.toolgate.snapshot;

import dev.toolgate.policy.Template;
import java.util.Map;

/** A tenant's verifier: its settings and the published version of each prompt. */
public record VerifierSetup(VerifierSettings settings, Prompt verifier, Prompt steering) {
    /** What the steering template must hold, in braces. The verifier's note takes its place. */
    public static final String NOTE_PLACEHOLDER = "quality_verifier_steering_message";

    public static final VerifierSetup OFF =
            new VerifierSetup(VerifierSettings.STOCK, new Prompt(0, ""), new Prompt(0, "{" + NOTE_PLACEHOLDER + "}"));

    public record Prompt(int version, String text) {}

    /** The private system content that carries a note to the model. */
    public String steeringFor(String note) {
        return Template.fill(steering.text(), Map.of(NOTE_PLACEHOLDER, note));
    }
}
