package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** Turns a file's bytes into text, however an editor saved it. */
final class DocumentText {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private DocumentText() {}

    static String decode(byte[] bytes, DocumentFindings findings) {
        if (bytes.length > Documents.MAX_BYTES)
            throw new InvalidDocumentException(0, "", "the document is larger than 10 MiB");
        Charset charset = charsetOf(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        if (!decodes(bytes, charset, text)) {
            int line = lineAt(text, text.length());
            // Valid UTF-8 beyond ASCII ahead of the bad byte means a damaged file, not another encoding.
            boolean plainSoFar = charset.equals(UTF_8) && text.chars().allMatch(c -> c < 128);
            if (!plainSoFar || !decodes(bytes, WINDOWS, text.clear()))
                throw new InvalidDocumentException(line, "", "this is not valid " + charset + " text");
            findings.warn(new Fault(line, "", "this is not UTF-8, so the file was read as Windows-1252"));
        }
        return text.toString().replaceFirst("^\uFEFF", "");
    }

    /** A paste from a chat or a README may bring its Markdown fence. The lines keep their numbers. */
    static String withoutFence(String text) {
        if (!text.stripLeading().startsWith("```") || !text.stripTrailing().endsWith("```")) return text;
        return text.substring(0, text.lastIndexOf("```")).replaceFirst("```\\w*", "");
    }

    static int lineAt(CharSequence text, int offset) {
        return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    }

    private static boolean decodes(byte[] bytes, Charset charset, CharBuffer into) {
        boolean whole =
                !charset.newDecoder().decode(ByteBuffer.wrap(bytes), into, true).isError();
        into.flip();
        return whole;
    }

    /** Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 2) return UTF_8;
        int start = (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
        if (start == 0xfeff || bytes[0] == 0) return UTF_16BE;
        return start == 0xfffe || bytes[1] == 0 ? UTF_16LE : UTF_8;
    }
}
