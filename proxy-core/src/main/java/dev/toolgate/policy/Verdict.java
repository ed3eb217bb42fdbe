package dev.toolgate.policy;

/** What becomes of a call. A shadowed call goes through, and is marked in the record. */
public enum Verdict {
    ALLOW,
    DENY,
    SHADOW,
    ASK;

    public boolean letsThrough() {
        return this == ALLOW || this == SHADOW;
    }
}
