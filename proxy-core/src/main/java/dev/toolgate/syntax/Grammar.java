package dev.toolgate.syntax;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.treesitter.TSLanguage;

/** One language's parser. Its native library is unpacked and loaded on first use. */
public final class Grammar {
    private static final Logger LOG = LoggerFactory.getLogger(Grammar.class);
    private static final int MAX_CHARACTERS = 4 << 20;

    @SuppressWarnings("ThreadLocalUsage") // Grammars are constants.
    private final ThreadLocal<NativeParser> parsers;

    private final IntUnaryOperator standIn;
    private final AtomicBoolean warned = new AtomicBoolean();

    /**
     * The parser counts bytes in an encoding of its own, so it is shown ASCII alone: {@code standIn} gives, for any
     * other character, one that plays the same part. The tree's text is the original's.
     */
    public Grammar(Supplier<TSLanguage> language, IntUnaryOperator standIn) {
        this.standIn = standIn;
        this.parsers = ThreadLocal.withInitial(() -> new NativeParser(language.get()));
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
            return parsers.get().read(new String(ascii), source);
        } catch (LinkageError e) {
            if (!warned.getAndSet(true))
                LOG.error("tree-sitter cannot be loaded, so scripts and commands count as unreadable", e);
            return null;
        }
    }
}
