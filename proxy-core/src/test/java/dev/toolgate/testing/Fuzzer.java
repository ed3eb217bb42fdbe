package dev.toolgate.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs Jazzer in a JVM of its own, so that its instrumentation slows no other test. Targets share one run, in which an
 * input's first byte says whose it is. The run is short and seeded, unless {@code -Dfuzz.seconds} is given: then each
 * target, or the one that {@code -Dfuzz.only} names, gets that long with a fresh seed.
 */
public final class Fuzzer {
    /** Hooks that are slow to install, and repay that only in a long run. */
    private static final List<String> QUICK_START = List.of(
            "runtime.TraceCmpHooks",
            "sanitizers.RegexRoadblocks",
            "sanitizers.UnsafeSanitizer",
            "sanitizers.FilePathTraversal",
            "sanitizers.ReflectiveCall");

    private static final String PARSERS = String.join(
            File.pathSeparator,
            "dev.toolgate.wire.**",
            "dev.toolgate.guard.**",
            "dev.toolgate.call.**",
            "dev.toolgate.reply.ReplyGate",
            "dev.toolgate.reply.ReplyVerdicts",
            "dev.toolgate.app.document.**");

    private static final List<FuzzTarget> TARGETS = new ArrayList<>();

    private Fuzzer() {}

    public static void run(Path corpus, int runs, FuzzTarget... targets) throws IOException, InterruptedException {
        Integer seconds = Integer.getInteger("fuzz.seconds");
        if (seconds == null) {
            // Coverage differs a little from one JVM to the next, so this run follows none and only mutates the
            // samples.
            launch(
                    corpus,
                    List.of(targets),
                    Fuzzer.class.getName(),
                    QUICK_START,
                    "-seed=1",
                    "-keep_seed=1",
                    "-reload=0",
                    "-use_counters=0",
                    "-use_cmp=0",
                    "-runs=" + runs);
            return;
        }
        for (FuzzTarget target : targets) {
            String name = target.getClass().getSimpleName();
            if (name.startsWith(System.getProperty("fuzz.only", "")))
                System.out.println(name + ": "
                        + launch(
                                corpus.resolve(name),
                                List.of(target),
                                PARSERS,
                                List.of(),
                                "-max_total_time=" + seconds));
        }
    }

    private static String launch(
            Path corpus, List<FuzzTarget> targets, String watched, List<String> without, String... limits)
            throws IOException, InterruptedException {
        Files.createDirectories(corpus);
        // Listed, because the order of a folder differs between machines.
        List<String> samples = new ArrayList<>();
        for (int i = 0; i < targets.size(); i++) {
            List<byte[]> seeds = targets.get(i).seeds();
            for (int n = 0; n < seeds.size(); n++) {
                byte[] seed = seeds.get(n);
                Path sample = corpus.resolve(i + "-" + n);
                samples.add(sample.toString());
                Files.write(
                        sample,
                        ByteBuffer.allocate(1 + seed.length)
                                .put((byte) i)
                                .put(seed)
                                .array());
            }
        }
        Path findings = Files.createDirectories(Path.of("target", "fuzz"));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args="
                        + targets.stream()
                                .map(target -> target.getClass().getName())
                                .collect(Collectors.joining(" ")),
                "--instrumentation_includes=" + watched,
                "--custom_hook_includes=" + watched,
                // Compiling an operator's regex is the importer's job, not an injection.
                Stream.concat(Stream.of("sanitizers.RegexInjection"), without.stream())
                        .map(hooks -> "com.code_intelligence.jazzer." + hooks)
                        .collect(Collectors.joining(File.pathSeparator, "--disabled_hooks=", "")),
                "--reproducer_path=" + findings,
                "-artifact_prefix=" + findings + "/",
                "-timeout=30",
                "-max_len=4096"));
        command.addAll(List.of(limits));
        command.add("-seed_inputs=" + String.join(",", samples));
        Path log = findings.resolve("jazzer.log");
        Process jazzer = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = jazzer.waitFor();
            String output = Files.readString(log, ISO_8859_1);
            String end = output.substring(
                    output.contains("== Java") ? output.indexOf("== Java") : Math.max(0, output.length() - 3000));
            assertThat(status).as("Jazzer's exit status, after:%n%s%n", end).isZero();
            return output.lines()
                    .filter(line -> line.startsWith("Done "))
                    .findFirst()
                    .orElseThrow();
        } finally {
            jazzer.destroyForcibly();
        }
    }

    /** Called by Jazzer. */
    public static void fuzzerInitialize(String[] classNames) throws ReflectiveOperationException {
        for (String name : classNames)
            TARGETS.add(Class.forName(name)
                    .asSubclass(FuzzTarget.class)
                    .getConstructor()
                    .newInstance());
    }

    /** Called by Jazzer. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length > 0)
            TARGETS.get((input[0] & 0xFF) % TARGETS.size()).check(Arrays.copyOfRange(input, 1, input.length));
    }

    /** The bytes in pieces, cut at places that depend on the bytes alone. */
    public static List<byte[]> pieces(byte[] bytes) {
        Random random = new Random(Arrays.hashCode(bytes));
        int longest = 1 << random.nextInt(8);
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0, to; at < bytes.length; at = to) {
            to = Math.min(bytes.length, at + 1 + random.nextInt(longest));
            pieces.add(Arrays.copyOfRange(bytes, at, to));
        }
        return pieces;
    }

    public static List<byte[]> utf8(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }
}
