package dev.toolgate.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.stream.Stream;

/** What a subcommand did, run in this JVM with nothing but the given variables. */
public record Run(int status, String out, String err) {
    public static Run of(Map<String, String> environment, Object... args) {
        return fed("", environment, args);
    }

    public static Run fed(String input, Map<String, String> environment, Object... args) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = Subcommands.run(
                Terminal.of(environment, new ByteArrayInputStream(input.getBytes(UTF_8)), out, err),
                Stream.of(args).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    public Run succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Expects a failure of a single line, and returns that. */
    public String failure() {
        assertThat(status).as(out + err).isNotZero();
        assertThat(err.lines()).singleElement().asString().startsWith("toolgate: ");
        return err;
    }
}
