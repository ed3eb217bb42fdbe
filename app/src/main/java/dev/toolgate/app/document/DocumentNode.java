package dev.toolgate.app.document;

import java.util.List;

/** YAML or JSON as it was written: each node has its line, each scalar its spelling, and repeated keys are still there. */
sealed interface DocumentNode {
    int MAX_DEPTH = 64;
    int MAX_NODES = 1_000_000;

    int line();

    enum Kind {
        TEXT,
        NUMBER,
        BOOLEAN,
        NULL
    }

    record Scalar(int line, Kind kind, String text) implements DocumentNode {}

    record Sequence(int line, List<DocumentNode> items) implements DocumentNode {}

    record Mapping(int line, List<Entry> entries) implements DocumentNode {}

    record Entry(Scalar key, DocumentNode value) {}

    /** Counts what a tree holds as it is built, with each alias written out. */
    final class Budget {
        private int nodes;
        private long characters;

        void enter(int line, int depth) {
            if (depth > MAX_DEPTH)
                throw new InvalidDocumentException(line, "", "nested more than " + MAX_DEPTH + " deep");
            if (++nodes > MAX_NODES || characters > Documents.MAX_BYTES)
                throw new InvalidDocumentException(
                        line, "", "the document holds too much, with any aliases written out");
        }

        Scalar scalar(int line, Kind kind, String text) {
            characters += text.length();
            return new Scalar(line, kind, text);
        }
    }
}
