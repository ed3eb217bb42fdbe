package dev.toolgate.app.launch;

import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's regexes. Commas separate them, unless escaped or inside a group, a class or a count. */
final class ToolPatterns implements ITypeConverter<TextPattern> {
    private static final Pattern TOKEN =
            Pattern.compile("\\\\.|\\[\\^?+]?+(?:\\\\.|\\[:\\w+:]|[^]])*+]|\\{\\d*,\\d*}|.", Pattern.DOTALL);

    @Override
    public TextPattern convert(String text) {
        return new TextPattern(split(text).stream()
                .map(String::strip)
                .filter(regex -> !regex.isEmpty())
                .map(ToolPatterns::term)
                .toList());
    }

    private static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        int start = 0;
        int depth = 0;
        Matcher token = TOKEN.matcher(text);
        while (token.find()) {
            if (token.group().equals("(")) depth++;
            else if (token.group().equals(")")) depth--;
            else if (token.group().equals(",") && depth == 0) {
                parts.add(text.substring(start, token.start()));
                start = token.end();
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    private static Term term(String regex) {
        try {
            return new Term(Term.Kind.SEARCH, regex, false);
        } catch (IllegalArgumentException e) {
            var fault = new TypeConversionException(String.valueOf(e.getMessage()));
            fault.initCause(e);
            throw fault;
        }
    }
}
