package dev.toolgate.guard.shell;

/** The harm that a command can do. {@link DangerousPrograms} says which programs do it. */
public enum CommandKind {
    GIT_DATA_LOSS,
    RECURSIVE_DELETE,
    REMOTE_CODE,
    SYSTEM_WRITE,
    FORK_BOMB,
    MASS_KILL
}
