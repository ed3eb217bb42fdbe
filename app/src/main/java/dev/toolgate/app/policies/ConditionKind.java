package dev.toolgate.app.policies;

/**
 * The tests that the editor offers for a condition. A new test is a constant here, a case in
 * {@link ConditionForm#toCondition} and a line in {@link ConditionForm#of}; its sentence and its fields follow.
 */
enum ConditionKind {
    CONTAINS("contains", Operand.TEXT, "text, such as rm -rf"),
    EQUALS("equals", Operand.TEXT, "text, a number or JSON"),
    MATCHES("matches", Operand.PATTERN, "such as *.env, /etc/*"),
    DANGEROUS_COMMAND("is a dangerous command", Operand.KINDS, ""),
    PATH_OUTSIDE("is a path outside", Operand.ROOTS, "such as /srv/app, ~/notes"),
    SENSITIVE("holds sensitive data", Operand.KINDS, ""),
    GREATER_THAN("is greater than", Operand.TEXT, "a number"),
    LESS_THAN("is less than", Operand.TEXT, "a number"),
    PRESENT("is present", Operand.NONE, ""),
    MISSING("is missing", Operand.NONE, ""),
    CALLS_ABOVE("calls exceed", Operand.RATE, "a number");

    /** Which fields follow the test. A rate alone has no param. */
    enum Operand {
        NONE,
        TEXT,
        PATTERN,
        KINDS,
        ROOTS,
        RATE
    }

    private final String words;
    private final Operand operand;
    private final String placeholder;

    ConditionKind(String words, Operand operand, String placeholder) {
        this.words = words;
        this.operand = operand;
        this.placeholder = placeholder;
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
}
