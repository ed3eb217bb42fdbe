package dev.toolgate.app.web.query;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.MultiValueMap;
import org.springframework.web.server.ResponseStatusException;

/** Reads the values of a query string. An absent or empty one is null, and a bad one is a 400. */
public final class QueryValues {
    private static final Instant END_OF_TIME = Instant.parse("9999-01-01T00:00:00Z");

    /** Separates the values of a repeated parameter. No stored text holds it. */
    public static final String AND = "\0";

    /** Before a filter's name, makes it an exclusion. */
    public static final String NOT = "not_";

    private QueryValues() {}

    /** Keeps every value of an exclusion, and the first of any other parameter. */
    public static Map<String, String> joined(MultiValueMap<String, String> parameters) {
        Map<String, String> query = new LinkedHashMap<>();
        parameters.forEach(
                (key, values) -> query.put(key, key.startsWith(NOT) ? String.join(AND, values) : values.get(0)));
        return query;
    }

    public static List<String> each(Map<String, String> query, String key) {
        return Stream.of(query.getOrDefault(key, "").split(AND))
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    public static @Nullable UUID id(Map<String, String> query, String key) {
        String text = query.getOrDefault(key, "");
        try {
            return text.isEmpty() ? null : UUID.fromString(text);
        } catch (IllegalArgumentException e) {
            throw invalid(key, text, "a call's id");
        }
    }

    /** A misspelt filter would otherwise list everything. */
    public static void refuseUnknown(Map<String, String> query, List<String> known) {
        for (String name : query.keySet()) {
            if (!known.contains(name))
                throw new ResponseStatusException(
                        HttpStatus.BAD_REQUEST,
                        "Unknown parameter '" + name + "'. Known: " + String.join(", ", known) + ".");
        }
    }

    public static <E extends Enum<?>> @Nullable E choice(Map<String, String> query, String key, E[] choices) {
        String text = query.getOrDefault(key, "");
        if (text.isEmpty()) return null;
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> invalid(
                        key,
                        text,
                        "one of "
                                + Arrays.stream(choices)
                                        .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                                        .collect(joining(", "))));
    }

    public static @Nullable Instant time(Map<String, String> query, String key) {
        String text = query.getOrDefault(key, "");
        if (text.isEmpty()) return null;
        try {
            // The plus of an offset arrives as a space unless it was escaped.
            Instant time = text.length() == "2000-01-01".length()
                    ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()
                    : OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
            return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(END_OF_TIME) ? END_OF_TIME : time;
        } catch (DateTimeParseException e) {
            throw invalid(key, text, "a date, or a time with its zone such as 2026-01-31T09:30:00Z");
        }
    }

    public static ResponseStatusException invalid(String key, String text, String expected) {
        return new ResponseStatusException(
                HttpStatus.BAD_REQUEST, key + " must be " + expected + ", not '" + text + "'.");
    }
}
