package dev.toolgate.guard.path;

/** Whether a path fits, where its text may not be enough to tell. */
public enum Fit {
    NO,
    PERHAPS,
    YES;

    Fit or(Fit other) {
        return compareTo(other) >= 0 ? this : other;
    }

    Fit and(Fit other) {
        return compareTo(other) <= 0 ? this : other;
    }
}
