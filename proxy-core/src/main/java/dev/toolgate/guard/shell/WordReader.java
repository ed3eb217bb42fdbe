package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.shell.Word.Part;
import dev.toolgate.guard.shell.Word.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A position in a script, and the shell's rules for quoting and for what {@code $} and backticks start. */
final class WordReader {
    private static final String WORD_ENDS = " \t\n;&|()<>";
    private static final Regex NAME = new Regex("[A-Za-z_]\\w*+|[0-9@*#?$!-]");
    private static final Regex BRACED_NAME = new Regex("\\w++|[@*]|");
    private static final Regex ANSI_QUOTED = new Regex("(?s)\\$'((?:[^'\\\\]++|\\\\.)*+)'");
    private static final Regex BACKTICKS = new Regex("(?s)`((?:[^`\\\\]++|\\\\.)*+)`");
    private static final Word NOTHING = new Word(List.of());

    private final String source;
    private final ShellFindings findings;
    private int at;

    WordReader(String source, ShellFindings findings) {
        findings.spend(source.length());
        this.source = source;
        this.findings = findings;
    }

    boolean at(String text) {
        return next() == text.charAt(0) && source.startsWith(text, at);
    }

    /** A line feed stands for the end. */
    private char next() {
        return at < source.length() ? source.charAt(at) : '\n';
    }

    boolean take(String text) {
        if (!at(text)) return false;
        at += text.length();
        return true;
    }

    /** Whether what comes begins as no operator or redirection does. */
    boolean atPlainWord() {
        char next = next();
        return (next >= 'a' && next <= 'z') || next == '-' || next == '"' || next == '\'' || next == '/' || next == '.';
    }

    @Nullable
    Matcher take(Regex regex) {
        findings.spend(16);
        Matcher found = regex.at(source, at);
        if (found != null) at = found.end();
        return found;
    }

    /** Skips a comment too. False at the end of the text. */
    boolean skipBlanks() {
        for (char c = next(); c == ' ' || c == '\t' || (c == '\\' && at("\\\n")); c = next()) at += c == '\\' ? 2 : 1;
        if (next() == '#') at = lineEnd();
        return at < source.length();
    }

    private int lineEnd() {
        int end = source.indexOf('\n', at);
        return end < 0 ? source.length() : end;
    }

    Word word() {
        int end = plainEnd();
        if (end > at && (end == source.length() || source.charAt(end) == ' ' || source.charAt(end) == '\n')) {
            Word plain = new Word(List.of(new Text(source.substring(at, end), false)));
            at = end;
            return plain;
        }
        List<Part> parts = new ArrayList<>();
        while (true) {
            read(parts, WORD_ENDS, false);
            String last = !parts.isEmpty() && parts.get(parts.size() - 1) instanceof Text text && !text.quoted()
                    ? text.text()
                    : " ";
            char sign = last.charAt(last.length() - 1);
            if (take("<(") || take(">(")) parts.add(substitution(source.charAt(at - 2), true));
            else if (sign == '=' && take("(")) parts.add(findings.nested(8, this::array));
            else if ("?*+@!".indexOf(sign) >= 0 && !at("()") && !(last.equals("!") && afterBlankStart()) && at("("))
                group(parts);
            else break;
        }
        if (parts.isEmpty()) throw new Outline.Malformed();
        return new Word(parts);
    }

    /** Where the characters end that mean nothing to a shell's reader, in quotes or out. */
    private int plainEnd() {
        int end = at;
        while (end < source.length() && isPlain(source.charAt(end))) end++;
        return end;
    }

    private static boolean isPlain(char c) {
        return (c >= 'a' && c <= 'z') || (c >= '*' && c <= ':') || (c >= '?' && c <= 'Z') || c == '_' || c == '=';
    }

    /** {@code !(...)} negates a subshell where a command starts, and is a pattern after a program's name. */
    private boolean afterBlankStart() {
        int before = at - 2;
        while (before >= 0 && source.charAt(before) == ' ') before--;
        if (before < 0 || ";&|(){\n\t".indexOf(source.charAt(before)) >= 0) return true;
        int end = before + 1;
        return Stream.of("if", "then", "else", "do", "while", "until", "time", "!")
                .anyMatch(keyword -> source.startsWith(keyword, end - keyword.length()));
    }

    private Part array() {
        List<Word> items = new ArrayList<>();
        while (skipBlanks() && !at(")")) if (!take("\n")) items.add(word());
        expect(")");
        return new Word.Array(items);
    }

    /** Balanced parentheses with no commands in them: arithmetic or an extended glob. */
    private void group(List<Part> parts) {
        int open = 0;
        do {
            if (take("(")) open++;
            else {
                expect(")");
                open--;
            }
            parts.add(new Text("*", true));
            if (open > 0) read(parts, "()", true);
        } while (open > 0);
    }

    /** Null, with nothing taken, where the two parentheses open subshells. */
    @Nullable
    Word arithmetic(String opener) {
        int start = at;
        if (!take(opener)) return null;
        at--;
        List<Part> parts = new ArrayList<>();
        group(parts);
        if (take(")")) return new Word(List.of(new Word.Arithmetic(new Word(parts))));
        findings.spend(1000L + at - start);
        at = start;
        return null;
    }

    Word hereDocument(Word delimiter, boolean stripTabs) {
        StringBuilder name = new StringBuilder();
        boolean quoted = false;
        for (Part part : delimiter.parts()) {
            if (!(part instanceof Text text)) throw new Outline.Malformed();
            name.append(text.text());
            quoted |= text.quoted();
        }
        String end = name.toString();
        StringBuilder body = new StringBuilder();
        while (at < source.length()) {
            while (stripTabs && at("\t")) at++;
            if (take(end + ")")) {
                at--;
                break;
            }
            findings.spend(end.length());
            String line = line(!quoted);
            if (line.equals(end)) break;
            body.append(line).append('\n');
        }
        if (quoted) return Word.of(body.toString());
        List<Part> parts = new ArrayList<>();
        new WordReader(body.toString(), findings).read(parts, "", true);
        return new Word(parts);
    }

    private String line(boolean joinContinued) {
        StringBuilder line = new StringBuilder();
        while (at < source.length() && !take("\n")) {
            if (joinContinued && take("\\\n")) continue;
            if (take("\\\\")) line.append("\\\\");
            else line.append(source.charAt(at++));
        }
        return line.toString();
    }

    /** Reads up to one of {@code ends}; {@code quoted} is true inside double quotes and here-documents. */
    private void read(List<Part> parts, String ends, boolean quoted) {
        StringBuilder run = new StringBuilder();
        while (at < source.length() && ends.indexOf(source.charAt(at)) < 0) {
            char c = source.charAt(at);
            if (c == '\\' && take("\\\n")) continue;
            Part special = c == '\\' || c == '$' || c == '`' || (c == '\'' && !quoted) ? special(c, quoted) : null;
            boolean opensQuotes = c == '"' && (!quoted || ends.equals("}"));
            if (special == null && !opensQuotes) {
                int from = at++;
                at = plainEnd();
                run.append(source, from, at);
                continue;
            }
            if (!run.isEmpty()) parts.add(new Text(run.toString(), quoted));
            run.setLength(0);
            findings.spend(32);
            if (special != null) parts.add(special);
            else {
                at++;
                if (at("\"")) parts.add(new Text("", true));
                read(parts, "\"", true);
                expect("\"");
            }
        }
        if (!run.isEmpty()) parts.add(new Text(run.toString(), quoted));
    }

    private @Nullable Part special(char c, boolean quoted) {
        if (c == '$')
            return findings.nested(8, () -> Optional.ofNullable(dollar(quoted))).orElse(null);
        if (c == '`') {
            String script = expect(BACKTICKS).group(1).replaceAll(quoted ? "\\\\([$`\\\\\"])" : "\\\\([$`\\\\])", "$1");
            return new Word.Substitution('$', new Outliner(new WordReader(script, findings)).read(false), quoted);
        }
        int start = at + 1;
        if (c == '\'') {
            int end = source.indexOf('\'', start);
            if (end < 0) throw new Outline.Malformed();
            at = end + 1;
            return new Text(source.substring(start, end), true);
        }
        if (start == source.length() || (quoted && "$`\"\\".indexOf(source.charAt(start)) < 0)) return null;
        at += 2;
        return new Text(source.substring(start, at), true);
    }

    private @Nullable Part dollar(boolean quoted) {
        if (!quoted && at("$'"))
            return new Text(Escapes.decode(expect(ANSI_QUOTED).group(1)).replaceFirst("(?s)\0.*", ""), true);
        int start = at++;
        while (at("\\\n")) at += 2;
        Word sum = arithmetic("((");
        if (sum != null) return sum.parts().get(0);
        if (take("(")) return substitution('$', quoted);
        if (take("{")) {
            String name = expect(BRACED_NAME).group();
            List<Part> modifier = new ArrayList<>();
            read(modifier, "}", quoted);
            expect("}");
            return new Word.Variable(name, new Word(modifier), quoted);
        }
        if (!quoted && at("\"")) return new Text("", true);
        Matcher name = take(NAME);
        if (name != null) return new Word.Variable(name.group(), NOTHING, quoted);
        at = start;
        return null;
    }

    private Part substitution(char sign, boolean quoted) {
        return new Word.Substitution(sign, findings.nested(8, () -> new Outliner(this).read(true)), quoted);
    }

    private void expect(String text) {
        if (!take(text)) throw new Outline.Malformed();
    }

    private Matcher expect(Regex regex) {
        Matcher found = take(regex);
        if (found == null) throw new Outline.Malformed();
        return found;
    }
}
