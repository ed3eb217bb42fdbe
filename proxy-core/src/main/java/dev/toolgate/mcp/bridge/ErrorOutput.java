package dev.toolgate.mcp.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.snapshot.McpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Drains a process's error output and keeps the end of it, which usually says why it exited. */
final class ErrorOutput {
    private static final int KEPT = 16 << 10;
    private static final int LOGGED = 400;
    private static final int SHORTEST_SECRET = 4;

    private final McpServer.Stdio program;
    private volatile String tail = "";

    ErrorOutput(McpServer.Stdio program) {
        this.program = program;
    }

    void drain(InputStream errors) {
        char[] buffer = new char[KEPT];
        try (Reader in = new InputStreamReader(errors, UTF_8)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                String text = tail + new String(buffer, 0, count);
                tail = last(text, KEPT);
            }
        } catch (IOException e) {
            tail = "(unreadable)";
        }
    }

    /** One short line, without the arguments or the environment's values, which may be secrets. */
    String forLog() {
        List<String> secrets = Stream.concat(
                        program.environment().values().stream(),
                        program.command().stream().skip(1).flatMap(argument -> Arrays.stream(argument.split("=", 2))))
                .filter(secret -> secret.length() >= SHORTEST_SECRET)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        String text = tail;
        for (String secret : secrets) text = text.replace(secret, "***");
        text = text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Z}]+", " ").strip();
        return text.isEmpty() ? "(none)" : last(text, LOGGED);
    }

    private static String last(String text, int length) {
        return text.substring(Math.max(0, text.length() - length));
    }
}
