package dev.toolgate.guard.shell;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a command would do. {@code unresolved} says why it could do more, and is null if all of it was read. */
public record Inspection(List<Danger> dangers, @Nullable String unresolved) {
    /** The words are for a model to act on. They quote no argument, which could be a secret. */
    public record Danger(CommandKind kind, String words) {}
}
