package dev.toolgate.syntax;

import static java.util.Objects.requireNonNullElse;

import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.treesitter.TSLanguage;
import org.treesitter.TSNode;
import org.treesitter.TSParser;
import org.treesitter.TSSymbolType;
import org.treesitter.TSTree;
import org.treesitter.TSTreeCursor;

/**
 * One thread's tree-sitter, whose trees it copies into {@link Syntax}. Passing a node to native code costs more than parsing
 * it, and {@code TSNode} does so twice for each question. A subclass can ask directly, and names come from tables.
 */
final class NativeParser extends TSParser {
    private static final int MAX_NODES = 200_000;
    private static final int MAX_DEPTH = 400;
    private static final long MAX_MICROS = 2_000_000;

    private record Symbol(String type, boolean named) {}

    private final List<Symbol> symbols;
    private final List<String> fields;
    private int nodes;

    NativeParser(TSLanguage language) {
        if (!setLanguage(language)) throw new LinkageError("the grammar does not fit the runtime");
        setTimeoutMicros(MAX_MICROS);
        symbols = IntStream.range(0, language.symbolCount())
                .mapToObj(id -> new Symbol(
                        language.symbolName(id), language.symbolType(id) == TSSymbolType.TSSymbolTypeRegular))
                .toList();
        fields = IntStream.rangeClosed(0, language.fieldCount())
                .mapToObj(id -> id == 0 ? "" : requireNonNullElse(language.fieldNameForId(id), ""))
                .toList();
    }

    /** The tree of {@code ascii}, with the text of {@code source}. Null if it has an error, or is too large or too deep. */
    @Nullable
    Syntax read(String ascii, String source) {
        reset();
        nodes = 0;
        TSTree tree = parseString(null, ascii);
        if (tree == null) return null;
        TSNode root = tree.getRootNode();
        var cursor = new TSTreeCursor(root);
        try {
            return ts_node_has_error(root) ? null : copy(cursor, source, 0);
        } finally {
            // Their native memory is freed once they cannot be reached.
            Reference.reachabilityFence(cursor);
            Reference.reachabilityFence(tree);
        }
    }

    private @Nullable Syntax copy(TSTreeCursor cursor, String source, int depth) {
        if (depth > MAX_DEPTH || ++nodes > MAX_NODES) return null;
        TSNode node = cursor.currentNode();
        String field = fields.get(cursor.currentFieldId());
        List<Syntax> children = new ArrayList<>();
        if (cursor.gotoFirstChild()) {
            do {
                Syntax child = copy(cursor, source, depth + 1);
                if (child == null) return null;
                children.add(child);
            } while (cursor.gotoNextSibling());
            cursor.gotoParent();
        }
        Symbol symbol = symbols.get(ts_node_symbol(node));
        return new Syntax(
                symbol.type(),
                field,
                symbol.named(),
                source,
                ts_node_start_byte(node),
                ts_node_end_byte(node),
                children);
    }
}
