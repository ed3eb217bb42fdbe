package dev.toolgate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The load generator. */
final class Wrk {
    record Result(long requests, double rate, double medianMillis) {}

    private static final Pattern RESULT = Pattern.compile("figures (\\d+) (\\d+) (\\d+) (\\d+)");
    private static final String SCRIPT = """
            function init(arguments)
              wrk.method = "POST"
              wrk.body = io.open(arguments[1]):read("*a")
            end

            function done(summary, latency)
              local e = summary.errors
              io.write(string.format("figures %d %d %d %d\\n", summary.requests, summary.duration, latency:percentile(50),
                e.connect + e.read + e.write + e.status + e.timeout))
            end
            """;

    private final String program = Scratch.program("wrk");
    private final Scratch scratch;
    private final Path script;

    Wrk(Scratch scratch) throws IOException {
        this.scratch = scratch;
        this.script = Files.writeString(scratch.file("post.lua"), SCRIPT);
    }

    /** One failed request fails the run, since an error is quick and proves nothing. */
    Result run(Target target, String body, int connections, int seconds) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                program, "-t1", "-c" + connections, "-d" + seconds + "s", "--timeout", "30s", "-s", script.toString()));
        target.headers().forEach((name, value) -> command.addAll(List.of("-H", name + ": " + value)));
        command.addAll(List.of(
                target.url() + target.path(),
                "--",
                Files.writeString(scratch.file("body.json"), body).toString()));
        Path log = scratch.file("wrk.log");
        scratch.start(new ProcessBuilder(command), log).waitFor();
        String output = Files.readString(log);
        Matcher figures = RESULT.matcher(output);
        if (!figures.find() || figures.group(1).equals("0") || !figures.group(4).equals("0"))
            throw new IOException("Requests to " + target.name() + " failed:\n" + output);
        long requests = Long.parseLong(figures.group(1));
        return new Result(
                requests, requests * 1e6 / Long.parseLong(figures.group(2)), Long.parseLong(figures.group(3)) / 1e3);
    }
}
