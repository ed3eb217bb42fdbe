package dev.toolgate.app.document;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Respells a regex of Python's {@code re} so that both of Toolgate's engines read it as Python does. */
final class PythonRegex {
    private static final String ESCAPE =
            "\\\\(?:u\\p{XDigit}{4}|U00\\p{XDigit}{6}|[NpPx]\\{[^}]{1,90}}|0[0-7]{0,2}|[1-3][0-7]{2}|.)";
    private static final Pattern IN_CLASS = Pattern.compile(ESCAPE + "|.", Pattern.DOTALL);
    private static final Pattern TOKEN = Pattern.compile(
            ESCAPE + "|\\[\\^?]?|\\(\\?#[^)]*+\\)|\\(\\?P<(?<group>\\w++)>|\\(\\?P=(?<reference>\\w++)\\)"
                    + "|\\(\\?(?<on>[aimsux]*+)(?:-(?<off>[imsx]++))?(?<end>[:)])|\\(\\??|\\{(?:\\d++|\\d*+,\\d*+)}|.",
            Pattern.DOTALL);

    /** Python's classes take in all of Unicode. */
    private static final Map<Character, String> CLASSES =
            Map.of('w', "\\p{L}\\p{N}_", 'd', "\\p{Nd}", 's', "\\t-\\r\\x1C-\\x1F\\x85\\p{Z}");

    private record Flags(boolean verbose, boolean ascii) {}

    private final String source;
    private final StringBuilder out = new StringBuilder();
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Deque<Flags> outer = new ArrayDeque<>();
    private Flags flags = new Flags(false, false);
    private int groups;
    private int at;

    private PythonRegex(String source) {
        this.source = source;
    }

    static String respell(String regex) {
        return new PythonRegex(regex).all();
    }

    private String all() {
        for (Matcher token = TOKEN.matcher(source); token.find(at); ) {
            at = token.end();
            out.append(next(token));
        }
        return out.toString();
    }

    private String next(Matcher token) {
        String text = token.group();
        if (text.startsWith("(?#") || (flags.verbose() && text.matches("\\s"))) return "";
        if (flags.verbose() && text.equals("#")) {
            int end = source.indexOf('\n', at);
            at = end < 0 ? source.length() : end;
            return "";
        }
        return switch (text.charAt(0)) {
            case '\\' -> escape(text, false);
            case '[' -> characterClass(text);
            case '(' -> open(token);
            case '{' -> text.length() == 1 ? "\\{" : text.replace("{,", "{0,");
            case ')' -> {
                if (!outer.isEmpty()) flags = outer.pop();
                yield text;
            }
            default -> text;
        };
    }

    /** Named groups become numbered ones, since the JDK takes no underscore in a name. */
    private String open(Matcher token) {
        Integer referenced = numbers.get(token.group("reference"));
        if (token.group("reference") != null) return referenced == null ? token.group() : "(?:\\" + referenced + ")";
        String end = token.group("end");
        if (!")".equals(end)) outer.push(flags);
        if (end != null) return setFlags(token.group("on"), Objects.requireNonNullElse(token.group("off"), ""), end);
        if (token.group().equals("(?")) return "(?";
        groups++;
        if (token.group("group") != null) numbers.put(token.group("group"), groups);
        return "(";
    }

    private String setFlags(String on, String off, String end) {
        flags = new Flags(
                on.contains("x") || (flags.verbose() && !off.contains("x")),
                on.contains("a") || (flags.ascii() && !on.contains("u")));
        String kept = (on + "-" + off).replaceAll("[aux]", "").replaceFirst("-$", "");
        return kept.isEmpty() && end.equals(")") ? "" : "(?" + kept + end;
    }

    /** Python has no classes within classes, and no intersections. */
    private String characterClass(String opening) {
        var members = new StringBuilder(opening.replace("]", "\\]"));
        for (Matcher token = IN_CLASS.matcher(source); token.find(at); ) {
            at = token.end();
            String text = token.group();
            if (text.equals("[") || text.equals("&")) members.append('\\');
            members.append(text.startsWith("\\") ? escape(text, true) : text);
            if (text.equals("]")) break;
        }
        return members.toString();
    }

    private String escape(String text, boolean inClass) {
        if (text.length() == 1) return text;
        char letter = text.charAt(1);
        String members = flags.ascii() ? null : CLASSES.get(Character.toLowerCase(letter));
        if (members != null && Character.isLowerCase(letter)) return inClass ? members : "[" + members + "]";
        if (members != null && !inClass) return "[^" + members + "]";
        if (text.matches("\\\\(?:0.*|\\d{3})")) return character(Integer.parseInt(text.substring(1), 8));
        if (text.matches("\\\\[uU].+")) return character(Integer.parseInt(text.substring(2), 16));
        if (text.startsWith("\\N{")) return character(Character.codePointOf(text.substring(3, text.length() - 1)));
        return switch (letter) {
            case 'Z' -> "\\z";
            case 'v' -> character(0x0B);
            case 'b' -> inClass ? character(0x08) : text;
            default -> text;
        };
    }

    private static String character(int codePoint) {
        return "\\x{%X}".formatted(codePoint);
    }
}
