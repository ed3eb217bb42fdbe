package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.document.Prompts;
import dev.toolgate.app.web.Diff;
import dev.toolgate.policy.Template;
import dev.toolgate.snapshot.VerifierSetup;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A draft as a model would be given it, and how it differs from the published version.
 *
 * @param fault why it cannot be published, if it cannot
 */
public record Preview(String filled, @Nullable String fault, List<String> warnings, Diff diff) {
    private static final String SAMPLE_NOTE =
            "You say that the tests pass, but their last run failed. Run them again before you answer.";

    static Preview of(PromptVersion published, String draft) {
        PromptName name = published.name();
        String shown = draft.substring(0, Math.min(draft.length(), Prompts.MAX_CHARACTERS));
        return new Preview(
                name == PromptName.STEERING
                        ? Template.fill(shown, Map.of(VerifierSetup.NOTE_PLACEHOLDER, SAMPLE_NOTE))
                        : shown,
                name.fault(draft),
                name.warnings(draft),
                Diff.between(published.text(), shown));
    }
}
