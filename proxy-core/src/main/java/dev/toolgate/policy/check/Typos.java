package dev.toolgate.policy.check;

import static dev.toolgate.policy.check.Warning.quote;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Catalog;
import dev.toolgate.call.Tool;
import dev.toolgate.call.ToolCall;
import dev.toolgate.policy.Term;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one typed text for another syntax than its place takes, and for characters that were put there unseen. Null is no finding. */
public final class Typos {
    private static final Pattern CLAUDE_RULE = Pattern.compile("(?s)([A-Za-z]\\w*)\\((.*)\\)");
    private static final Pattern REGEX = Pattern.compile(
            "(?<![\\s/])\\.[*+]|\\s\\.\\*\\s|^\\.[*+]|\\\\[sSbBwWdD](?![a-z]{2})|\\\\[.()|]|^\\^|[^\\\\]\\$$|\\(\\?|\\([^()]*\\|[^()]*\\)|\\[[^]]+][*+]|[\\w)*]\\|[\\w(^*-]");
    private static final String UNSEEN =
            "[\\p{Cc}\\p{Cf}\\p{Z}\u2010-\u2015\u2018-\u201F\u2026\u2212\uFF01-\uFF5E&&[^ \\n\\t]]";

    /** A longer text was not typed by hand, and the regexes here would be slow on it. */
    private static final int LONGEST = 500;

    private Typos() {}

    /** A term that tools' names are matched against. */
    public static @Nullable String inToolName(Term term) {
        String text = term.text();
        if (text.length() > LONGEST) return null;
        Matcher rule = CLAUDE_RULE.matcher(text);
        if (rule.matches()
                && (term.kind() == Term.Kind.GLOB
                        || (rule.group(2).matches(".*(\\s|:\\*).*")
                                && !rule.group(2).contains("|")))) return claudeRule(text, rule);
        String found = inName(term);
        if (found != null || term.kind() != Term.Kind.GLOB) return found;
        if (text.isEmpty()) return "an empty name matches no tool";
        if (text.matches("(?s).*\\s.*"))
            return "no tool's name has a space, as " + quote(text)
                    + " has. For several tools write a list; for a command, write {fact: commands, starts_with: "
                    + shown(text) + "}";
        if (text.matches("[\\w*.:/-]*[^\\w*.:/\\p{L}-].*"))
            return quote(text)
                    + " is matched letter by letter, and only * stands for other text. Write the name alone, or a list of names";
        if (text.matches(".*[a-zA-Z].*") && text.matches(".*[\\p{IsCyrillic}\\p{IsGreek}].*"))
            return quote(text) + " has a Cyrillic or Greek letter among its Latin ones. Type it again";
        if (text.matches("mcp__[^_*]+(_[^_*]+)*"))
            return quote(text) + " is a server, not a tool. Write " + quote(text + "__*");
        if (text.matches("(functions|tools)\\.\\w+"))
            return "a tool is named without that prefix. Write " + quote(text.substring(text.indexOf('.') + 1));
        String near = text.contains("*") ? null : nearest(text, Catalog.names());
        return near == null ? null : "no known tool is named " + quote(text) + ". Did you mean " + quote(near) + "?";
    }

    /** A term for agents, models, servers or tools. */
    public static @Nullable String inName(Term term) {
        String text = term.text();
        String found = inTerm(term);
        if (found != null || term.kind() != Term.Kind.GLOB) return found;
        return text.length() <= LONGEST && text.matches("[\\[{]?[\\w*.:-]+( *[,;] *[\\w*.:-]+)+[\\]}]?")
                ? asList(text)
                : null;
    }

    /** A term of {@code matches}. */
    public static @Nullable String inTerm(Term term) {
        String text = term.text();
        if (text.length() > LONGEST) return null;
        String found = unseen(text);
        if (found != null) return found;
        if (text.matches("(?s)/.+/i?")
                && (term.kind() != Term.Kind.GLOB || REGEX.matcher(text).find() || text.matches("/\\w+/i?")))
            return "the slashes of " + quote(text) + " are matched as they stand. Write {search: "
                    + shown(text.replaceAll("^/|/i?$", "")) + "}";
        if (term.kind() != Term.Kind.GLOB)
            return text.matches("[\\w-]+[_-]\\*") && term.kind() == Term.Kind.REGEX
                    ? "in the regex " + quote(text) + ", * repeats the character before it. Write "
                            + quote(text.replace("*", ".*"))
                    : null;
        if (text.matches("[\\w*-]+(\\|[\\w*-]+)+")) return asList(text);
        if (text.matches(".*\\{[^{}]*,[^{}]*}.*"))
            return "braces are matched as they stand in " + quote(text)
                    + ". Write a list, with one pattern for each choice";
        // In *.env.* the dots are meant, but hardly in delete_.* or push.*(a|b).
        boolean fileNames = text.matches("[\\w./*-]*") && (text.startsWith("*") || text.matches("\\.\\w.*|.*/.*"));
        return REGEX.matcher(text).find() && !fileNames
                ? quote(text) + " reads as a regex, but here only * stands for other text. Write {search: "
                        + shown(text) + "}"
                : null;
    }

    /** The text of {@code contains}, {@code equals} or {@code starts_with}, which is compared as it stands. */
    public static @Nullable String inText(String text, String key) {
        if (text.length() > LONGEST) return null;
        String found = unseen(text);
        if (found != null) return found;
        Matcher rule = CLAUDE_RULE.matcher(text);
        if (rule.matches() && Catalog.names().contains(rule.group(1))) return claudeRule(text, rule);
        boolean words = key.equals("starts_with");
        if (text.matches("(?s).*:\\*") || (words && text.matches("(?s).*\\*")))
            return key + " takes no wildcard. Write " + quote(text.replaceFirst("[: ]?\\*$", ""));
        if (key.equals("equals") && !text.matches("\\*.+\\*")) return null;
        if (REGEX.matcher(text).find())
            return key + " compares " + quote(text) + " letter by letter. For a regex, write matches: {search: "
                    + shown(text) + "}";
        if (text.matches("(?s)\\*.+|.*\\w\\*.*|.*\\w \\* \\S.*") && !text.matches("(?is).*select \\* .*"))
            return key + " takes no wildcard, so * is only a star in " + quote(text) + ". Write matches: "
                    + shown(("*" + text + "*").replace("**", "*"));
        if (text.matches("[\\[{]?[\\w ./-]+(, [\\w ./-]+)+[\\]}]?"))
            return key + " takes " + quote(text) + " as one text, commas and all. Write "
                    + (words ? "a list" : "matches with a list, or a rule for each");
        if (words && text.matches("(?s).*(&&|[|;>]).*"))
            return "each command of a chain is tried by itself, so none starts with " + quote(text)
                    + ". Write the words of one command";
        return !words && text.matches(".*\\S {2,}\\S.*")
                ? quote(text) + " has two spaces in a row. Write " + quote(text.replaceAll(" +", " "))
                : null;
    }

    /** A pattern of {@code path_matches}, or a folder of {@code except_in}. */
    public static @Nullable String inPath(String text) {
        if (text.length() > LONGEST) return null;
        String found = unseen(text);
        if (found != null) return found;
        Matcher rule = CLAUDE_RULE.matcher(text);
        if (rule.matches()) return claudeRule(text, rule);
        if (text.matches("(?s).*(\\\\\\.|\\$$|\\||(?<=[\\w/])\\.[*+]\\W|^\\^|^\\.[*+].).*"))
            return quote(text)
                    + " reads as a regex, but a path's pattern is written as in .gitignore, such as *.pem or db/migrations/**";
        if (text.matches("[^{}]*(,|; ).*")) return asList(text);
        if (text.matches(
                "/(?!(home|Users|root|etc|usr|var|tmp|opt|srv|mnt|media|dev|proc|sys|run|boot|s?bin|lib\\w*|private|Volumes|Library|System|Applications|work\\w*|app|data|repo|code|nix|\\*+)(/|$)).+"))
            return quote(text)
                    + " starts at the root of the machine, not of the project. For the working folder, write "
                    + quote("." + text);
        return null;
    }

    /** What a word processor, a paste or YAML's quoting can leave in a text. */
    public static @Nullable String unseen(String text) {
        Matcher odd = Pattern.compile(UNSEEN).matcher(text);
        if (odd.find()) {
            int c = text.codePointAt(odd.start());
            String plain = java.text.Normalizer.normalize(
                            text.replace("\b", "\\b").replace("\u2026", "..."), java.text.Normalizer.Form.NFKC)
                    .replaceAll("(?<![^\\s])[\u2013\u2014](?=\\w{4})", "--")
                    .replaceAll("[\u2010-\u2015\u2212]", "-")
                    .replaceAll("^[\u2018-\u201F]|[\u2018-\u201F]$|[\\p{Cc}\\p{Cf}]", "")
                    .replaceAll("[\u2018-\u201B]", "'")
                    .replaceAll("[\u201C-\u201F]", "\"");
            return quote(text.replaceAll("[\\p{Cf}\\p{Z}&&[^ ]]", "?"))
                    + " holds U+%04X (%s)"
                            .formatted(
                                    c,
                                    requireNonNullElse(Character.getName(c), "unassigned")
                                            .toLowerCase(Locale.ROOT))
                    + (c < ' '
                            ? ", which a backslash makes inside double quotes. Write, in single quotes, "
                            : ". Write ")
                    + quote(plain);
        }
        if (text.matches("(?s).*\\S\\n+|.*\\S\\t\\S.*"))
            return quote(text) + " holds a line break or a tab, as YAML's | and > and double quotes leave them. Write "
                    + quote(text.strip().replace('\t', ' '));
        return text.matches("(['\"`])[^'\"`]+\\1")
                ? "the quotes of "
                        + text.substring(0, Math.min(text.length(), 60)).replaceAll("\\p{Cc}", "?")
                        + " are part of the text. Leave them out"
                : null;
    }

    /** One of the names that this is a slip for: two letters swapped, or in a long name one letter wrong. Null if it is one of them. */
    static @Nullable String nearest(String typed, List<String> names) {
        String lower = typed.toLowerCase(Locale.ROOT);
        if (lower.length() > 60 || names.stream().anyMatch(lower::equalsIgnoreCase)) return null;
        return names.stream()
                .filter(name -> isSlip(lower, name.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElse(null);
    }

    private static boolean isSlip(String a, String b) {
        int from = 0;
        while (from < Math.min(a.length(), b.length()) && a.charAt(from) == b.charAt(from)) from++;
        int same = 0;
        while (same < Math.min(a.length(), b.length()) - from
                && a.charAt(a.length() - 1 - same) == b.charAt(b.length() - 1 - same)) same++;
        String x = a.substring(from, a.length() - same);
        String y = b.substring(from, b.length() - same);
        boolean swapped =
                x.length() == 2 && y.length() == 2 && x.charAt(0) == y.charAt(1) && x.charAt(1) == y.charAt(0);
        boolean plural = same == 0 && (x + y).equals("s");
        return swapped || (b.length() >= 7 && x.length() <= 1 && y.length() <= 1 && !plural && !(x + y).equals("_"));
    }

    private static String claudeRule(String text, Matcher rule) {
        String inner = rule.group(2).replaceFirst("[: ]\\*$", "");
        String meant =
                switch (Catalog.entryOf(new ToolCall(Tool.function(rule.group(1)), Arguments.NONE), false)
                        .kind()) {
                    case READ -> "{fact: reads, path_matches: " + shown(rule.group(2)) + "}";
                    case WRITE -> "{fact: writes, path_matches: " + shown(rule.group(2)) + "}";
                    case WEB -> "{fact: hosts, matches: " + shown(inner.replace("domain:", "")) + "}";
                    default -> "{fact: commands, starts_with: " + shown(inner) + "}";
                };
        return quote(text) + " is Claude Code's way to write a rule, and matches nothing here. Write the condition "
                + meant + ", or import its settings.json";
    }

    private static String asList(String text) {
        return quote(text) + " is taken as one pattern. Write a list: ["
                + String.join(
                        ", ",
                        Stream.of(text.replaceAll("^[\\[{]|[\\]}]$", "").split(" *[,;|] *"))
                                .limit(8)
                                .map(Typos::shown)
                                .toList())
                + "]";
    }

    /** As YAML takes it. */
    private static String shown(String text) {
        return text.matches("\\w[\\w ./-]{0,60}") ? text : quote(text);
    }
}
