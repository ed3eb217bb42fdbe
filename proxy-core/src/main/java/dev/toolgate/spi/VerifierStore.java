package dev.toolgate.spi;

import org.jspecify.annotations.Nullable;

/** Where the verifier reports, and finds operators' notes. Called on I/O threads, so no method may block. */
public interface VerifierStore {
    void record(Verification verification);

    void compared(CandidateVerdict verdict);

    /** Removes and gives the note left for this conversation's next turn, if there is one. Asked on every request. */
    @Nullable
    String takeNote(Context context);
}
