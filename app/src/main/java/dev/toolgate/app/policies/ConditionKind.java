package dev.toolgate.app.policies;

import dev.toolgate.call.Fact;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tests that the editor offers for a condition. A new test is a constant here, a case in
 * {@link ConditionForm#toCondition} and a line in {@link ConditionForm#of}; its sentence and its fields follow.
 */
enum ConditionKind {
    STARTS_WITH("starts with", Operand.LIST, "such as git push, npm publish"),
    CONTAINS("contains", Operand.TEXT, "text, such as --force"),
    EQUALS("equals", Operand.TEXT, "text, a number or JSON"),
    MATCHES("matches", Operand.PATTERN, "such as *.example.com"),
    MATCHES_AS_PYTHON("matches, as LiteLLM reads it,", Operand.PATTERN, ""),
    DANGEROUS_COMMAND("is a dangerous command", Operand.KINDS, "but not in, such as /tmp, node_modules"),
    READ_ONLY("only reads", Operand.NONE, ""),
    PATH_MATCHES("is a path like", Operand.LIST, "such as *.pem, db/migrations/**"),
    PATH_OUTSIDE("is a path outside", Operand.LIST, "such as ., /tmp"),
    SECRET_FILE("is a file of secrets", Operand.NONE, ""),
    SENSITIVE("holds sensitive data", Operand.KINDS, ""),
    GREATER_THAN("is greater than", Operand.TEXT, "a number"),
    LESS_THAN("is less than", Operand.TEXT, "a number"),
    PRESENT("is present", Operand.NONE, ""),
    MISSING("is missing", Operand.NONE, ""),
    AFTER("it follows", Operand.CALLS, ""),
    ARGUMENTS_ARE("the arguments are just", Operand.TEXT, "such as {\"command\": \"ls\"}"),
    CALLS_ABOVE("calls exceed", Operand.RATE, "a number");

    /** Which fields follow the test. */
    enum Operand {
        NONE,
        TEXT,
        PATTERN,
        KINDS,
        LIST,
        RATE,
        CALLS
    }

    private final String words;
    private final Operand operand;
    private final String placeholder;

    ConditionKind(String words, Operand operand, String placeholder) {
        this.words = words;
        this.operand = operand;
        this.placeholder = placeholder;
    }

    /** Those that make sense for a fact, the likeliest first; with null, for an argument. */
    static List<ConditionKind> offeredFor(@Nullable Fact fact) {
        if (fact == null)
            return Stream.concat(Stream.of(CONTAINS), Stream.of(values()))
                    .distinct()
                    .filter(kind -> kind != MATCHES_AS_PYTHON)
                    .toList();
        return switch (fact) {
            case COMMANDS ->
                List.of(
                        STARTS_WITH,
                        DANGEROUS_COMMAND,
                        READ_ONLY,
                        CONTAINS,
                        EQUALS,
                        MATCHES,
                        SENSITIVE,
                        PRESENT,
                        MISSING);
            case HOSTS -> List.of(MATCHES, EQUALS, CONTAINS, PRESENT, MISSING);
            default -> List.of(PATH_MATCHES, PATH_OUTSIDE, SECRET_FILE, CONTAINS, EQUALS, MATCHES, PRESENT, MISSING);
        };
    }

    public String words() {
        return words;
    }

    public Operand operand() {
        return operand;
    }

    public String placeholder() {
        return placeholder;
    }

    /** Whether it tests the values of a param or a fact, and not the call as a whole. */
    public boolean hasSubject() {
        return this != CALLS_ABOVE && this != ARGUMENTS_ARE && this != AFTER;
    }
}
