package dev.toolgate.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.launch.Options;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** What a subcommand reads and where it writes. Results go to {@code out}, and all else to {@code err}. */
public record Terminal(Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err) {
    /** Writes UTF-8, since a locale of C would turn the names in a policy into question marks. */
    public static Terminal of(Map<String, String> environment, InputStream in, OutputStream out, OutputStream err) {
        return new Terminal(environment, in, new PrintWriter(out, true, UTF_8), new PrintWriter(err, true, UTF_8));
    }

    void say(String line) {
        out.println(printable(line));
    }

    void complain(String line) {
        err.println(printable(line));
    }

    void warn(String warning) {
        complain("toolgate: warning: " + warning);
    }

    /** What a start with these flags would use, in this environment. */
    Options options(List<String> flags) {
        CommandLine command = Options.commandLine(environment);
        command.parseArgs(flags.toArray(String[]::new));
        return command.getCommand();
    }

    /** Text from a file or a server can neither forge a line nor steer the terminal. */
    private static String printable(String line) {
        return line.replaceAll("\\s*\\R\\s*", " ").replaceAll("\\p{Cc}", "?");
    }
}
