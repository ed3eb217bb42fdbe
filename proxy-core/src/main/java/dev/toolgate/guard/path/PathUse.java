package dev.toolgate.guard.path;

/** A path that a call names: absolute, in {@code ~}, or relative to the working folder. */
public record PathUse(String path, Use use) {
    /** Stands for text that only a run would tell. */
    public static final String UNKNOWN = "\u2026";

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
