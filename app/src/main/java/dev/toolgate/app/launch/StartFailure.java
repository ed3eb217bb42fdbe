package dev.toolgate.app.launch;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What stops a start or a subcommand and is the operator's to mend, shown as one line and its details, without a stack trace. */
public final class StartFailure extends RuntimeException {
    private final transient List<String> details;

    public StartFailure(String message) {
        this(message, List.of(), null);
    }

    public StartFailure(String message, Throwable cause) {
        this(message, List.of(), cause);
    }

    public StartFailure(String message, List<String> details, @Nullable Throwable cause) {
        super(message, cause);
        this.details = List.copyOf(details);
    }

    public String report() {
        return line()
                + details.stream()
                        .map(detail -> System.lineSeparator() + "  " + detail)
                        .collect(joining());
    }

    public String line() {
        return String.valueOf(getMessage()).strip().replaceAll("\\s*\\R\\s*", " ");
    }
}
