package dev.toolgate.guard.path;

import org.jspecify.annotations.Nullable;

/** A path that a call names: absolute, in {@code ~}, or relative to the working folder. */
public record PathUse(String path, Use use) {
    /** Stands for text that only a run would tell. */
    public static final String UNKNOWN = "\u2026";

    // A key of every request: a record's own methods are slow until they are fully compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PathUse that && use == that.use && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    public enum Use {
        /** Its name or size is seen, but not its content. */
        LOOK,
        READ,
        WRITE,
        /** It is deleted, moved or replaced, with all inside it. */
        REMOVE,
        /** A command runs there. */
        FOLDER
    }
}
