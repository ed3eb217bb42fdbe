package dev.toolgate.app.verifier.cases;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * A turn with the verdict that it deserves.
 *
 * @param title what it is about, or ""
 * @param upstream where its turn went, which is asked if the verifier's model names none; or ""
 * @param verification the one that it was kept from, which retention may have taken since
 * @param modelLabelled whether a model chose its verdict, and no operator
 */
public record VerifierCase(
        UUID id,
        Expect expect,
        String title,
        String conversation,
        String completion,
        String upstream,
        @Nullable UUID verification,
        boolean modelLabelled,
        String author,
        Instant createdAt) {
    public enum Expect {
        PASS,
        STEER;

        static Expect of(@Nullable String word) {
            if (!"pass".equals(word) && !"steer".equals(word))
                throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "'expect' must be pass or steer.");
            return "pass".equals(word) ? PASS : STEER;
        }
    }

    /** A case as it is given: its texts, or else the verification that has them. */
    public record Given(
            @Nullable String expect,
            @Nullable String title,
            @Nullable String conversation,
            @Nullable String completion,
            @Nullable String upstream,
            @Nullable UUID verification,
            boolean modelLabelled) {}

    static VerifierCase of(CaseEntity row) {
        return new VerifierCase(
                row.id,
                row.steer ? Expect.STEER : Expect.PASS,
                row.title,
                row.conversation,
                row.completion,
                row.upstream,
                row.verification,
                row.modelLabelled,
                row.author,
                row.createdAt);
    }
}
