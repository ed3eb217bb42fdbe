package dev.toolgate.guard.shell;

import dev.toolgate.guard.path.PathUse;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a command line would do. Paths are as {@link PathUse} has them.
 *
 * @param hosts with {@link PathUse#UNKNOWN} for one that is computed
 * @param unresolved why it could do more; null if all of it was read
 */
public record Inspection(
        List<Command> commands,
        List<PathUse> paths,
        List<String> hosts,
        @Nullable String unresolved) {
    /**
     * One harm. The words are for a model to act on. They quote no argument, which could be a secret.
     *
     * @param targets what a deletion deletes; empty for any other harm
     */
    public record Danger(CommandKind kind, String words, List<String> targets) {}

    /**
     * One way to write a command: by itself, as its POSIX twin, or with a wrapper around it.
     *
     * @param wrapper the wrapper's name, or ""
     * @param disguised whether something that these words leave out can change what runs
     */
    public record Spelling(List<String> words, String wrapper, boolean disguised) {
        public String text() {
            return String.join(" ", words);
        }
    }

    /** One simple command. The first spelling is its own. */
    public record Command(List<Spelling> spellings, boolean readOnly, List<Danger> dangers) {
        public Spelling own() {
            return spellings.get(0);
        }
    }

    public List<Danger> dangers() {
        return commands.stream()
                .flatMap(command -> command.dangers().stream())
                .distinct()
                .toList();
    }
}
