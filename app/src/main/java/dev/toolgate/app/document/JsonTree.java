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

    private final Node.Budget budget = new Node.Budget();
    private final JsonParser parser;
    private final boolean numbered;

    private JsonTree(JsonParser parser, boolean numbered) {
        this.parser = parser;
        this.numbered = numbered;
    }

    static Node parse(String text) {
        return parse(text, true);
    }

    /** For a tree that nobody typed, whose faults have no line. */
    static Node of(JsonNode json) {
        return parse(json.toString(), false);
    }

    private static Node parse(String text, boolean numbered) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            return new JsonTree(parser, numbered).whole();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Node whole() throws IOException {
        try {
            parser.nextToken();
            Node root = node(0);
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

    private Node node(int depth) throws IOException {
        int line = line();
        budget.enter(line, depth);
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                List<Node.Entry> entries = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    Node.Scalar key = scalar(Node.Kind.TEXT);
                    parser.nextToken();
                    entries.add(new Node.Entry(key, node(depth + 1)));
                }
                yield new Node.Mapping(line, entries);
            }
            case START_ARRAY -> {
                List<Node> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) items.add(node(depth + 1));
                yield new Node.Sequence(line, items);
            }
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> scalar(Node.Kind.NUMBER);
            case VALUE_TRUE, VALUE_FALSE -> scalar(Node.Kind.BOOLEAN);
            case VALUE_NULL -> scalar(Node.Kind.NULL);
            default -> scalar(Node.Kind.TEXT);
        };
    }

    private Node.Scalar scalar(Node.Kind kind) throws IOException {
        return budget.scalar(line(), kind, parser.getText());
    }

    private int line() {
        return numbered ? parser.currentTokenLocation().getLineNr() : 0;
    }
}
