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

    /** Of two verdicts on one call, that with the higher number stands. */
    public int severity() {
        return switch (this) {
            case ALLOW -> 0;
            case SHADOW -> 1;
            case ASK -> 2;
            case DENY -> 3;
        };
    }
}
