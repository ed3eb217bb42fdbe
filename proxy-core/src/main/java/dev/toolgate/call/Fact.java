package dev.toolgate.call;

/** What a condition can ask of a call in place of a param. */
public enum Fact {
    COMMANDS,
    READS,
    WRITES,
    PATHS,
    HOSTS;

    public boolean isPath() {
        return this != COMMANDS && this != HOSTS;
    }
}
