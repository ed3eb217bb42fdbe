package dev.toolgate.app.verifier.prompts;

import dev.toolgate.app.document.Prompts;
import dev.toolgate.snapshot.VerifierSetup;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The two prompts, and what each must hold. */
public enum PromptName {
    VERIFIER("Verifier prompt", "Tells the second model what to look for, and how to give its verdict."),
    STEERING(
            "Steering template",
            "Carries a note to the agent’s model, in place of {" + VerifierSetup.NOTE_PLACEHOLDER + "}.");

    private final String title;

    private final String help;

    PromptName(String title, String help) {
        this.help = help;
        this.title = title;
    }

    static PromptName of(String word) {
        return Stream.of(values())
                .filter(name -> name.word().equals(word))
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(
                        HttpStatus.NOT_FOUND,
                        "There is no prompt '" + word + "'. The names are verifier and steering."));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String title() {
        return title;
    }

    public String help() {
        return help;
    }

    /** Why this text cannot be published; null if it can. */
    @Nullable
    String fault(String text) {
        return Prompts.fault(text, this == STEERING);
    }

    public void require(String text) {
        String fault = fault(text);
        if (fault != null) throw new ResponseStatusException(HttpStatus.BAD_REQUEST, fault);
    }

    public List<String> warnings(String text) {
        return Prompts.warnings(text, this == STEERING);
    }
}
