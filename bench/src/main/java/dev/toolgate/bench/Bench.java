package dev.toolgate.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of bench/run. */
@Command(
        name = "bench/run",
        sortOptions = false,
        description = "Runs the benchmarks. Exits with 1 if a target is missed.")
public final class Bench implements Callable<Integer> {
    enum Name {
        GUARDS,
        PROXY,
        DECIDE,
        LONG,
        STREAMS,
        GROWTH,
        START,
        SCALE
    }

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "NAME",
            description = "guards, proxy, decide, long, streams, growth, start or scale. Without one, all run.")
    @Nullable
    Name only;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "SIZE",
            description =
                    "For guards, proxy and long, the seconds of a run (3); decide, the iterations (5); streams, their number (5000); growth, a factor on every size (1); start, the restarts (3); scale, the calls (5000000).")
    @Nullable
    Integer size;

    @Option(names = "--skip", paramLabel = "NAME", split = ",", description = "Leaves these out.")
    List<Name> skipped = new ArrayList<>();

    @Option(
            names = "--gateway",
            paramLabel = "URL",
            description = "Another gateway to measure in proxy: its address, without /v1.")
    @Nullable
    String gateway;

    @Option(
            names = "--header",
            paramLabel = "'NAME: VALUE'",
            description = "A header for that gateway. {origin} stands for the provider's address.")
    List<String> headers = new ArrayList<>();

    @Option(
            names = "--origin-port",
            paramLabel = "PORT",
            description = "The provider's port in proxy, for a gateway that must be told beforehand.")
    int originPort;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (size(1) < 1) throw new CommandLine.ParameterException(new CommandLine(this), "SIZE must be at least 1.");
        for (String header : headers) {
            if (header.indexOf(':') < 1)
                throw new CommandLine.ParameterException(new CommandLine(this), "Write a header as 'NAME: VALUE'.");
        }
        System.out.printf(
                "%d processors, %s, Java %s%n",
                Runtime.getRuntime().availableProcessors(), System.getProperty("os.name"), Runtime.version());
        List<String> missed = new ArrayList<>();
        for (Name name : only == null ? List.of(Name.values()) : List.of(only)) {
            if (skipped.contains(name)) continue;
            String word = name.name().toLowerCase(Locale.ROOT);
            System.out.printf("%n== %s ==%n", word);
            try {
                if (!run(name)) missed.add(word);
            } catch (IOException e) {
                System.out.println("FAILED: " + e.getMessage());
                missed.add(word);
            }
        }
        System.out.printf(
                "%n%s%n",
                missed.isEmpty() ? "Every target was met." : "Missed or failed: " + String.join(", ", missed));
        return missed.isEmpty() ? 0 : 1;
    }

    private boolean run(Name name) throws Exception {
        return switch (name) {
            case GUARDS -> Guarded.run(size(3));
            case PROXY -> Throughput.run(size(3), originPort, gateway, headers);
            case DECIDE -> Decide.run(size(5));
            case LONG -> LongConversations.run(size(3));
            case STREAMS -> OpenStreams.run(size(5000));
            case GROWTH -> Growth.run(size(1));
            case START -> Start.run(size(3));
            case SCALE -> {
                try (var provider = new Provider(OutputStream::close);
                        var toolgate = new ToolgateProcess(provider.url())) {
                    yield new Scale(toolgate).run(size(5_000_000));
                }
            }
        };
    }

    private int size(int otherwise) {
        return size == null ? otherwise : size;
    }
}
