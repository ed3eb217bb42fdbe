package dev.toolgate.syntax;

import static java.util.Objects.requireNonNullElse;

import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.treesitter.TSLanguage;
import org.treesitter.TSNode;
import org.treesitter.TSParser;
import org.treesitter.TSTree;
import org.treesitter.TSTreeCursor;

/** One language's parser. Its native library is unpacked and loaded on first use. */
public final class Grammar {
    private static final Logger LOG = LoggerFactory.getLogger(Grammar.class);
    private static final int MAX_CHARACTERS = 4 << 20;
    private static final int MAX_NODES = 200_000;
    private static final int MAX_DEPTH = 400;
    private static final long MAX_MICROS = 2_000_000;

    @SuppressWarnings("ThreadLocalUsage") // Grammars are constants.
    private final ThreadLocal<TSParser> parsers;

    private final IntUnaryOperator standIn;
    private final AtomicBoolean warned = new AtomicBoolean();

    /**
     * The parser counts bytes in an encoding of its own, so it is shown ASCII alone: {@code standIn} gives, for any
     * other character, one that plays the same part. The tree's text is the original's.
     */
    public Grammar(Supplier<TSLanguage> language, IntUnaryOperator standIn) {
        this.standIn = standIn;
        this.parsers = ThreadLocal.withInitial(() -> {
            TSParser parser = new TSParser();
            if (!parser.setLanguage(language.get())) throw new LinkageError("the grammar does not fit the runtime");
            parser.setTimeoutMicros(MAX_MICROS);
            return parser;
        });
    }

    /** Where the native libraries are unpacked; by default it is a folder in the user's home. */
    public static void unpackInto(Path folder) {
        System.setProperty("tree-sitter-lib", folder.toString());
    }

    /** Null if the text has a syntax error, is too large or too deep, or the library cannot be loaded. */
    public @Nullable Syntax parse(String source) {
        if (source.length() > MAX_CHARACTERS || source.indexOf('\0') >= 0) return null;
        char[] ascii = source.toCharArray();
        for (int i = 0; i < ascii.length; i++) {
            if (ascii[i] > '~') ascii[i] = (char) standIn.applyAsInt(ascii[i]);
        }
        try {
            TSParser parser = parsers.get();
            parser.reset();
            TSTree tree = parser.parseString(null, new String(ascii));
            try {
                return tree == null || tree.getRootNode().hasError() ? null : new Copy(source, tree).node(0);
            } finally {
                Reference.reachabilityFence(tree);
            }
        } catch (LinkageError e) {
            if (!warned.getAndSet(true))
                LOG.error("tree-sitter cannot be loaded, so scripts and commands count as unreadable", e);
            return null;
        }
    }

    private static final class Copy {
        final String source;
        final TSTreeCursor cursor;
        int nodes;

        Copy(String source, TSTree tree) {
            this.source = source;
            this.cursor = new TSTreeCursor(tree.getRootNode());
        }

        @Nullable
        Syntax node(int depth) {
            if (depth > MAX_DEPTH || ++nodes > MAX_NODES) return null;
            TSNode node = cursor.currentNode();
            String field = requireNonNullElse(cursor.currentFieldName(), "");
            List<Syntax> children = new ArrayList<>();
            if (cursor.gotoFirstChild()) {
                do {
                    Syntax child = node(depth + 1);
                    if (child == null) return null;
                    children.add(child);
                } while (cursor.gotoNextSibling());
                cursor.gotoParent();
            }
            return new Syntax(
                    node.getType(), field, node.isNamed(), source, node.getStartByte(), node.getEndByte(), children);
        }
    }
}
