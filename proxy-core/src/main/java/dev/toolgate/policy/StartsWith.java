package dev.toolgate.policy;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Text that begins with these whole words. Only options keep their case, since {@code -d} is not {@code -D}. */
public record StartsWith(List<String> phrases) implements ValueTest {
    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern LETTERS = Pattern.compile("-[A-Za-z]+");
    private static final int MAX_WORDS = 200;

    /** Throws IllegalArgumentException, with words for the operator. */
    public StartsWith {
        phrases = List.copyOf(phrases);
        if (phrases.stream().anyMatch(String::isBlank))
            throw new IllegalArgumentException("starts_with needs at least one word");
    }

    @Override
    public Truth scalar(JsonNode value, JudgedCall call) {
        List<String> words = split(value.asText());
        return Truth.any(phrases, phrase -> Truth.of(begins(words, split(phrase))));
    }

    @Override
    public Truth container(JsonNode value, boolean every, JudgedCall call) {
        return call.isArgumentList(value)
                ? scalar(
                        TextNode.valueOf(
                                value.valueStream().map(JsonNode::asText).collect(joining(" "))),
                        call)
                : over(value, every, call);
    }

    /** A command that has the words, but with options between them or in another order, may be what was meant. */
    @Override
    public Truth words(List<String> words, JudgedCall call) {
        return Truth.any(phrases, phrase -> {
            List<String> wanted = new ArrayList<>(split(phrase));
            wanted.set(0, wanted.get(0).substring(wanted.get(0).lastIndexOf('/') + 1));
            if (words.isEmpty() || !same(words.get(0), wanted.get(0))) return Truth.FALSE;
            if (begins(words, wanted) || begins(split(String.join(" ", words)), wanted)) return Truth.TRUE;
            return !hasLoosely(words, wanted) ? Truth.FALSE : call.isEarlier() ? Truth.TRUE : Truth.UNKNOWN;
        });
    }

    private static List<String> split(String text) {
        return List.of(BLANKS.split(text.strip(), MAX_WORDS));
    }

    private static boolean begins(List<String> words, List<String> wanted) {
        return words.size() >= wanted.size()
                && IntStream.range(0, wanted.size()).allMatch(i -> same(words.get(i), wanted.get(i)));
    }

    private static boolean same(String word, String wanted) {
        return (LETTERS.matcher(wanted).matches() && wanted.length() < 5)
                ? word.equals(wanted)
                : word.equalsIgnoreCase(wanted);
    }

    private static boolean hasLoosely(List<String> words, List<String> wanted) {
        int at = 1;
        for (String word : wanted.subList(1, wanted.size())) {
            if (word.startsWith("-")) {
                if (!hasOption(words, word)) return false;
                continue;
            }
            while (at < words.size() && !same(words.get(at), word) && isOptionOrItsValue(words, at)) at++;
            if (at == words.size() || !same(words.get(at++), word)) return false;
        }
        return true;
    }

    private static boolean isOptionOrItsValue(List<String> words, int at) {
        return words.get(at).startsWith("-")
                || (words.get(at - 1).startsWith("-") && !words.get(at - 1).contains("="));
    }

    private static boolean hasOption(List<String> words, String option) {
        if (words.stream().anyMatch(word -> same(word, option) || word.startsWith(option + "="))) return true;
        String given = words.stream()
                .filter(word -> word.length() < 6 && LETTERS.matcher(word).matches())
                .collect(joining());
        return LETTERS.matcher(option).matches() && option.chars().allMatch(letter -> given.indexOf(letter) >= 0);
    }
}
