package dev.toolgate.guard.shell;

import java.util.EnumSet;
import java.util.Set;

/** The harm that a command can do. */
public enum CommandKind {
    GIT_DATA_LOSS,
    RECURSIVE_DELETE,
    REMOTE_CODE,
    SYSTEM_WRITE,
    FORK_BOMB,
    MASS_KILL,
    /** A part of {@link #GIT_DATA_LOSS}. */
    FORCE_PUSH,
    FILE_LOSS,
    DATABASE,
    CONTAINER,
    CLOUD;

    /** What {@code dangerous_command: true} means, whatever kinds are added. */
    public static Set<CommandKind> firstSix() {
        return EnumSet.range(GIT_DATA_LOSS, MASS_KILL);
    }
}
