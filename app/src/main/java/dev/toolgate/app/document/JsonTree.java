package dev.toolgate.app.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Reads JSON, which a YAML parser would not always take: it may be indented with tabs. */
final class JsonTree {
    private static final JsonFactory FACTORY = new JsonFactory();

    private final DocumentNode.Budget budget = new DocumentNode.Budget();
    private final JsonParser parser;
    private final boolean numbered;

    private JsonTree(JsonParser parser, boolean numbered) {
        this.parser = parser;
        this.numbered = numbered;
    }

    static DocumentNode parse(String text) {
        return parse(text, true);
    }

    /** For a tree that nobody typed, whose faults have no line. */
    static DocumentNode of(JsonNode json) {
        return parse(json.toString(), false);
    }

    private static DocumentNode parse(String text, boolean numbered) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return new JsonTree(parser, numbered).whole();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private DocumentNode whole() throws IOException {
        try {
            parser.nextToken();
            DocumentNode root = node(0);
            if (parser.nextToken() != null)
                throw new InvalidDocumentException(line(), "", "more follows the end of the JSON");
            return root;
        } catch (JsonProcessingException e) {
            // The word that lacks its quotes may be a key.
            String cause = e.getOriginalMessage()
                    .replaceAll("Unrecognized token .*", "a word without its quotes")
                    .replaceAll(".*ALLOW_COMMENTS.*", "it cannot hold a comment, as YAML can")
                    .replaceAll(" \\((?:start marker|for \\w+ starting) at .*", "");
            throw new InvalidDocumentException(parser.currentLocation().getLineNr(), "", "not valid JSON: " + cause);
        }
    }

    private DocumentNode node(int depth) throws IOException {
        int line = line();
        budget.enter(line, depth);
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                List<DocumentNode.Entry> entries = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    DocumentNode.Scalar key = scalar(DocumentNode.Kind.TEXT);
                    parser.nextToken();
                    entries.add(new DocumentNode.Entry(key, node(depth + 1)));
                }
                yield new DocumentNode.Mapping(line, entries);
            }
            case START_ARRAY -> {
                List<DocumentNode> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) items.add(node(depth + 1));
                yield new DocumentNode.Sequence(line, items);
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> scalar(DocumentNode.Kind.NUMBER);
            case VALUE_TRUE, VALUE_FALSE -> scalar(DocumentNode.Kind.BOOLEAN);
            case VALUE_NULL -> scalar(DocumentNode.Kind.NULL);
            default -> scalar(DocumentNode.Kind.TEXT);
        };
    }

    private DocumentNode.Scalar scalar(DocumentNode.Kind kind) throws IOException {
        return budget.scalar(line(), kind, parser.getText());
    }

    private int line() {
        return numbered ? parser.currentTokenLocation().getLineNr() : 0;
    }
}
