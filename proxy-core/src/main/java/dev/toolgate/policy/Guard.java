package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.FactValue;
import dev.toolgate.guard.path.Patches;
import dev.toolgate.guard.path.PathPatterns;
import dev.toolgate.guard.path.PathUse;
import dev.toolgate.guard.path.Roots;
import dev.toolgate.guard.path.SecretFiles;
import dev.toolgate.guard.path.SparedFolders;
import dev.toolgate.guard.sensitive.SensitiveKind;
import dev.toolgate.guard.shell.CommandKind;
import dev.toolgate.guard.shell.Inspection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tests that read what a value does, where the others compare its text. */
public sealed interface Guard extends ValueTest {
    /** What was found in this string or argument list, as a sentence that a model can act on; otherwise null. */
    default @Nullable String finding(JsonNode value, JudgedCall call) {
        return null;
    }

    default @Nullable String finding(FactValue value, JudgedCall call) {
        return finding(TextNode.valueOf(value.text()), call);
    }

    /** Tests each command of a command line. */
    sealed interface OnCommands extends Guard {
        Truth command(Inspection.Command command, JudgedCall call);

        @Override
        default Truth container(JsonNode value, boolean every, JudgedCall call) {
            return call.isArgumentList(value) ? scalar(value, call) : over(value, every, call);
        }

        @Override
        default Truth fact(FactValue value, JudgedCall call) {
            return value instanceof FactValue.Runs runs ? command(runs.command(), call) : Truth.FALSE;
        }
    }

    /** Tests a path, or each path of a patch. */
    sealed interface OnPaths extends Guard {
        Truth path(PathUse path, JudgedCall call);

        /** What is said of a path that passes, after its name; null for nothing. */
        @Nullable
        String says(boolean certain, JudgedCall call);

        @Override
        default Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.any(Patches.pathsIn(value.asText()), path -> path(new PathUse(path, PathUse.Use.READ), call));
        }

        @Override
        default Truth fact(FactValue value, JudgedCall call) {
            return value instanceof FactValue.Touches touches ? path(touches.path(), call) : Truth.FALSE;
        }

        @Override
        default @Nullable String finding(JsonNode value, JudgedCall call) {
            return Patches.pathsIn(value.asText()).stream()
                    .map(path -> finding(new FactValue.Touches(new PathUse(path, PathUse.Use.READ), path), call))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
        }

        @Override
        default @Nullable String finding(FactValue value, JudgedCall call) {
            Truth passes = fact(value, call);
            String words = passes == Truth.FALSE ? null : says(passes == Truth.TRUE, call);
            // Angle brackets go, so that a client that reads XML finds no call in the notice.
            return words == null
                    ? null
                    : "The path "
                            + value.text()
                                    .substring(0, Math.min(200, value.text().length()))
                                    .replaceAll("[<>\\p{Cntrl}]", "?")
                            + " " + words + ".";
        }
    }

    record DangerousCommand(Set<CommandKind> kinds, SparedFolders spared) implements OnCommands {
        public DangerousCommand(Set<CommandKind> kinds) {
            this(kinds, SparedFolders.NONE);
        }

        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            Inspection found = call.facts().inspect(value);
            return Truth.any(found.commands(), command -> command(command, call))
                    .or(found.unresolved() == null ? Truth.FALSE : Truth.UNKNOWN);
        }

        @Override
        public Truth command(Inspection.Command command, JudgedCall call) {
            return Truth.of(first(command.dangers(), call) != null);
        }

        @Override
        public @Nullable String finding(JsonNode value, JudgedCall call) {
            Inspection found = call.facts().inspect(value);
            String danger = first(found.dangers(), call);
            return danger != null || found.unresolved() == null
                    ? danger
                    : "The command cannot be checked: " + found.unresolved() + ".";
        }

        @Override
        public @Nullable String finding(FactValue value, JudgedCall call) {
            return value instanceof FactValue.Runs runs ? first(runs.command().dangers(), call) : null;
        }

        private @Nullable String first(List<Inspection.Danger> dangers, JudgedCall call) {
            for (Inspection.Danger danger : dangers) {
                if (kinds.contains(danger.kind())
                        && (danger.targets().isEmpty()
                                || !danger.targets().stream().allMatch(target -> spared.spares(target, call.folder()))))
                    return danger.words() + ".";
            }
            return null;
        }
    }

    record ReadOnly() implements OnCommands {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            Inspection found = call.facts().inspect(value);
            return Truth.all(found.commands(), command -> command(command, call))
                    .and(found.unresolved() == null ? Truth.TRUE : Truth.UNKNOWN);
        }

        @Override
        public Truth command(Inspection.Command command, JudgedCall call) {
            return command.readOnly() && command.own().disguised() ? Truth.UNKNOWN : Truth.of(command.readOnly());
        }
    }

    record PathOutside(Roots roots) implements OnPaths {
        /** Throws IllegalArgumentException, with words for the operator. */
        public PathOutside(List<String> roots) {
            this(new Roots(roots));
        }

        @Override
        public Truth path(PathUse path, JudgedCall call) {
            return Truth.of(roots.excludes(path.path(), call.folder()));
        }

        @Override
        public String says(boolean certain, JudgedCall call) {
            List<String> all = roots.written().stream()
                    .map(root -> root.equals(".") && call.folder().isKnown()
                            ? call.folder().text()
                            : root)
                    .toList();
            return (certain ? "is outside " : "cannot be shown to be inside ")
                    + (all.size() > 3 ? all.get(0) : String.join(" and ", all));
        }
    }

    record PathMatches(PathPatterns patterns) implements OnPaths {
        @Override
        public Truth path(PathUse path, JudgedCall call) {
            return Truth.of(patterns.fit(path, call.folder()));
        }

        @Override
        public @Nullable String says(boolean certain, JudgedCall call) {
            return certain ? null : "may be, or hold, one that the rule covers";
        }
    }

    record SecretFile() implements OnPaths {
        @Override
        public Truth path(PathUse path, JudgedCall call) {
            return Truth.of(path.use() != PathUse.Use.LOOK
                    && path.use() != PathUse.Use.FOLDER
                    && SecretFiles.holds(path.path(), call.folder()));
        }

        @Override
        public String says(boolean certain, JudgedCall call) {
            return "holds secrets";
        }
    }

    record Sensitive(Set<SensitiveKind> kinds) implements Guard {
        @Override
        public Truth scalar(JsonNode value, JudgedCall call) {
            return Truth.of(finding(value, call) != null);
        }

        @Override
        public @Nullable String finding(JsonNode value, JudgedCall call) {
            SensitiveKind kind = SensitiveKind.firstIn(value.asText(), kinds);
            return kind == null ? null : "The arguments hold " + kind.words() + ".";
        }
    }
}
