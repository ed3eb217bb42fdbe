package dev.toolgate.app.document;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Reads YAML, with its anchors and merges resolved. */
final class YamlTree {
    /** The parser's time grows with the square of a line's length. */
    private static final int MAX_LINE = 1_000_000;

    private static final Map<Tag, DocumentNode.Kind> KINDS = Map.of(
            Tag.STR,
            DocumentNode.Kind.TEXT,
            Tag.MERGE,
            DocumentNode.Kind.TEXT,
            Tag.INT,
            DocumentNode.Kind.NUMBER,
            Tag.FLOAT,
            DocumentNode.Kind.NUMBER,
            Tag.BOOL,
            DocumentNode.Kind.BOOLEAN,
            Tag.NULL,
            DocumentNode.Kind.NULL);

    /** Only what JSON would take for a number or a boolean is one: {@code off}, {@code no} and {@code 0755} stay words. */
    private static final Resolver LIKE_JSON = new Resolver() {
        @Override
        protected void addImplicitResolvers() {
            addImplicitResolver(Tag.BOOL, Pattern.compile("true|True|TRUE|false|False|FALSE"), "tTfF");
            addImplicitResolver(
                    Tag.FLOAT, Pattern.compile("-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][-+]?\\d+)?"), "-0123456789");
            addImplicitResolver(Tag.MERGE, MERGE, "<");
            addImplicitResolver(Tag.NULL, Pattern.compile("~|null|Null|NULL|"), null);
        }
    };

    private final DocumentNode.Budget budget = new DocumentNode.Budget();

    private YamlTree() {}

    static DocumentNode parse(String text) {
        int tooLong =
                text.lines().map(line -> line.length() > MAX_LINE).toList().indexOf(true);
        if (tooLong >= 0)
            throw new InvalidDocumentException(tooLong + 1, "", "the line is longer than " + MAX_LINE + " characters");
        var options = new LoaderOptions();
        options.setCodePointLimit(Documents.MAX_BYTES);
        options.setNestingDepthLimit(DocumentNode.MAX_DEPTH);
        options.setMaxAliasesForCollections(DocumentNode.MAX_NODES);
        var reader = new StreamReader(text);
        try {
            var root = new Composer(new ParserImpl(reader, options), LIKE_JSON, options).getSingleNode();
            if (root == null) throw new InvalidDocumentException(0, "", "the document is empty");
            return new YamlTree().node(root, 0);
        } catch (MarkedYAMLException e) {
            int space = text.indexOf('\u00A0');
            String hint = space < 0
                    ? ""
                    : " (line " + DocumentText.lineAt(text, space)
                            + " has a no-break space, which YAML does not take for a space)";
            throw new InvalidDocumentException(
                    e.getProblemMark().getLine() + 1, "", "not valid YAML: " + explain(e) + hint);
        } catch (ReaderException e) {
            int line = DocumentText.lineAt(text, Math.max(0, text.indexOf(e.getCodePoint())));
            throw new InvalidDocumentException(
                    line, "", "YAML cannot hold the character U+%04X".formatted(e.getCodePoint()));
        } catch (YAMLException | IllegalArgumentException e) {
            throw new InvalidDocumentException(reader.getLine() + 1, "", "not valid YAML: " + e.getMessage());
        }
    }

    /** Leaves out the parser's excerpt of the line, which may hold a key. */
    private static String explain(MarkedYAMLException e) {
        String said = e.getContext() == null ? e.getProblem() : e.getContext() + ", " + e.getProblem();
        if (said.contains("alias")) return said + " (put a pattern that starts with * in quotes)";
        if (said.contains("escape")) return said + " (put a regex in single quotes)";
        return said;
    }

    private DocumentNode node(org.yaml.snakeyaml.nodes.Node yaml, int depth) {
        int line = yaml.getStartMark().getLine() + 1;
        budget.enter(line, depth);
        if (yaml instanceof MappingNode mapping && yaml.getTag().equals(Tag.MAP)) return mapping(mapping, line, depth);
        if (yaml instanceof SequenceNode list && yaml.getTag().equals(Tag.SEQ))
            return new DocumentNode.Sequence(
                    line,
                    list.getValue().stream().map(item -> node(item, depth + 1)).toList());
        DocumentNode.Kind kind = KINDS.get(yaml.getTag());
        if (yaml instanceof ScalarNode scalar && kind != null) return budget.scalar(line, kind, scalar.getValue());
        throw new InvalidDocumentException(
                line, "", "the tag '" + yaml.getTag() + "' is not supported (put text that starts with ! in quotes)");
    }

    private DocumentNode mapping(MappingNode yaml, int line, int depth) {
        List<DocumentNode.Entry> entries = new ArrayList<>();
        List<DocumentNode> merged = new ArrayList<>();
        Set<String> keys = new HashSet<>();
        for (NodeTuple pair : yaml.getValue()) {
            DocumentNode value = node(pair.getValueNode(), depth + 1);
            if (pair.getKeyNode().getTag().equals(Tag.MERGE)) {
                merged.addAll(value instanceof DocumentNode.Sequence several ? several.items() : List.of(value));
            } else if (node(pair.getKeyNode(), depth + 1) instanceof DocumentNode.Scalar key) {
                entries.add(new DocumentNode.Entry(key, value));
                keys.add(key.text());
            } else {
                throw new InvalidDocumentException(
                        value.line(), "", "a key must be a word (put text that starts with { or [ in quotes)");
            }
        }
        for (DocumentNode source : merged) {
            if (!(source instanceof DocumentNode.Mapping other))
                throw new InvalidDocumentException(source.line(), "", "<< can only merge keys with values");
            List<DocumentNode.Entry> added = other.entries().stream()
                    .filter(entry -> !keys.contains(entry.key().text()))
                    .toList();
            added.forEach(entry -> keys.add(entry.key().text()));
            entries.addAll(added);
        }
        return new DocumentNode.Mapping(line, entries);
    }
}
