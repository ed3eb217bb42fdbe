package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The JSON Schema of Toolgate's own format. It serves editors: the readers of this package decide what is accepted. */
public final class DocumentSchema {
    private DocumentSchema() {}

    public static String text() {
        try (InputStream file = requireNonNull(DocumentSchema.class.getResourceAsStream("/toolgate.schema.json"))) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
