package dev.toolgate.app.document;

/**
 * Something wrong, or worth a warning, at one place in a document.
 *
 * @param line counted from 1; 0 where there is no text to point into
 * @param path such as {@code policies[0].rules[1].tool}; empty for the document as a whole
 */
public record Fault(int line, String path, String cause) {
    @Override
    public String toString() {
        String place = line == 0 ? path : "line " + line + (path.isEmpty() ? "" : ", " + path);
        return place.isEmpty() ? cause : place + ": " + cause;
    }
}
