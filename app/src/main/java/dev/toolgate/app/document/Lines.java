package dev.toolgate.app.document;

import java.util.IdentityHashMap;

/** Where a document's policies and saved tests stand, for what is found about them after the reading. */
public final class Lines {
    /** By identity, since two tests can be equal. */
    private final IdentityHashMap<Record, Integer> lines = new IdentityHashMap<>();

    <T extends Record> T note(T item, int line) {
        lines.put(item, line);
        return item;
    }

    /** 0 for one that was made from another system's format. */
    public int of(Record item) {
        return lines.getOrDefault(item, 0);
    }
}
