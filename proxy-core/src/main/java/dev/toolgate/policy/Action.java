package dev.toolgate.policy;

/** What a rule does with a call that it matches. */
public enum Action {
    ALLOW,
    DENY,
    SHADOW,
    ASK,
    NEXT;

    /** An unknown match is never a way through: it counts for the wary actions alone. */
    public boolean firesOn(Truth match) {
        return match == Truth.TRUE || (match == Truth.UNKNOWN && this != ALLOW && this != NEXT);
    }
}
