package dev.toolgate.app.verifier.prompts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.snapshot.VerifierSetup;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/**
 * One version of a prompt. It never changes.
 *
 * @param author null for the version that Toolgate comes with
 * @param restoredFrom the version that a rollback took its text from
 */
public record PromptVersion(
        PromptName name,
        int version,
        String text,
        @Nullable String author,
        Instant createdAt,
        @Nullable Integer restoredFrom) {
    public VerifierSetup.Prompt prompt() {
        return new VerifierSetup.Prompt(version, text);
    }

    ResponseEntity<String> download() {
        return ResponseEntity.ok()
                .contentType(new MediaType(MediaType.TEXT_MARKDOWN, UTF_8))
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename(name.word() + "-v" + version + ".md")
                                .build()
                                .toString())
                .body(text);
    }
}
