package dev.toolgate.app.web;

import dev.toolgate.app.document.InvalidDocumentException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Headers as a form takes them: one on each line. */
public final class HeaderLines {
    private HeaderLines() {}

    /** Null keeps the stored ones. Throws {@link InvalidDocumentException}. */
    public static @Nullable Map<String, String> read(String text, boolean removeStored) {
        if (text.isBlank() && !removeStored) return null;
        Map<String, String> headers = new LinkedHashMap<>();
        for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
            String[] parts = line.split(":", 2);
            if (parts.length < 2)
                throw new InvalidDocumentException(
                        0, "headers", "write each header on a line of its own, as Name: value");
            headers.put(parts[0].strip(), parts[1]);
        }
        return headers;
    }
}
