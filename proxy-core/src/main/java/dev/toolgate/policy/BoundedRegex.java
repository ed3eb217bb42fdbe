package dev.toolgate.policy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Regexes that cannot stall a request. RE2/J runs in linear time; what it lacks (look-around, back-references) runs on
 * the JDK's engine under a step budget. A match that outruns its budget is unknown.
 */
final class BoundedRegex {
    private static final long LINEAR_BUDGET = 100_000_000;
    private static final int BACKTRACKING_BUDGET = 1_000_000;
    private static final long MAX_EXPANDED_SIZE = 20_000;
    private static final Pattern TOKEN =
            Pattern.compile("\\\\.|\\[(?:\\\\.|[^]])*+]|\\{(\\d{1,9})(?:,(\\d{0,9}))?}|.", Pattern.DOTALL);

    private BoundedRegex() {}

    static Function<String, Truth> compile(String regex, boolean whole, boolean caseSensitive) {
        if (expandedSize(regex) > MAX_EXPANDED_SIZE) {
            throw new IllegalArgumentException(
                    "the regex '" + regex + "' is too large once its repeats are written out");
        }
        try {
            return linear(regex, whole, caseSensitive);
        } catch (com.google.re2j.PatternSyntaxException beyondRe2) {
            return backtracking(regex, whole, caseSensitive);
        }
    }

    private static Function<String, Truth> linear(String regex, boolean whole, boolean caseSensitive) {
        var pattern =
                com.google.re2j.Pattern.compile(regex, caseSensitive ? 0 : com.google.re2j.Pattern.CASE_INSENSITIVE);
        long longest = LINEAR_BUDGET / pattern.programSize();
        var required = new RequiredText(regex);
        return text -> {
            if (text.length() > longest) return Truth.UNKNOWN;
            if (required.isMissingFrom(text)) return Truth.FALSE;
            return Truth.of(
                    whole ? pattern.matches(text) : pattern.matcher(text).find());
        };
    }

    private static Function<String, Truth> backtracking(String regex, boolean whole, boolean caseSensitive) {
        Pattern pattern;
        try {
            // Python's named groups, which imported configurations use.
            String spelled = regex.replace("(?P<", "(?<").replaceAll("\\(\\?P=(\\w+)\\)", "\\\\k<$1>");
            pattern = Pattern.compile(spelled, caseSensitive ? 0 : Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        } catch (PatternSyntaxException e) {
            String hint = regex.startsWith("*") ? " (in a regex, write .* for any text)" : "";
            throw new IllegalArgumentException("'" + regex + "' is not a regex: " + e.getDescription() + hint, e);
        }
        return text -> {
            try {
                Matcher matcher = pattern.matcher(new Metered(text));
                return Truth.of(whole ? matcher.matches() : matcher.find());
            } catch (OutOfSteps | StackOverflowError e) {
                return Truth.UNKNOWN;
            }
        };
    }

    /** RE2/J writes counted repeats out, so that a few nested ones would fill the heap. */
    private static long expandedSize(String regex) {
        Deque<Long> outer = new ArrayDeque<>();
        long size = 0;
        long last = 0;
        for (Matcher token = TOKEN.matcher(regex); token.find() && size <= MAX_EXPANDED_SIZE; ) {
            if (token.group(1) != null) {
                String most = token.group(2) == null || token.group(2).isEmpty() ? token.group(1) : token.group(2);
                long times = Math.max(1, Long.parseLong(most));
                size += last * (times - 1);
                last *= times;
            } else if (token.group().equals("(")) {
                outer.push(size);
                size = 1;
            } else if (token.group().equals(")") && !outer.isEmpty()) {
                last = size;
                size += outer.pop();
            } else {
                last = 1;
                size++;
            }
        }
        return size;
    }

    private static final class OutOfSteps extends RuntimeException {
        OutOfSteps() {
            super(null, null, false, false);
        }
    }

    private static final class Metered implements CharSequence {
        private final String text;
        private int steps;

        Metered(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++steps > BACKTRACKING_BUDGET) throw new OutOfSteps();
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int from, int to) {
            return text.subSequence(from, to);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
