package dev.toolgate.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A temporary folder, and the processes that work in it. All are gone once it is closed, also after Ctrl-C. */
final class Scratch implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("toolgate-bench");
    private final List<Process> processes = new ArrayList<>();

    Scratch() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Starts a program whose output goes to {@code log}. */
    synchronized Process start(ProcessBuilder program, Path log) throws IOException {
        Process process =
                program.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        processes.add(process);
        return process;
    }

    synchronized void stopAll() {
        processes.forEach(Process::destroy);
        processes.forEach(process -> process.onExit().join());
        processes.clear();
    }

    /** The path of a program that must be installed. */
    static String program(String name) throws IOException {
        return Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
                .map(place -> Path.of(place, name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IOException(name + " was not found on PATH. Install it (apt install " + name
                        + ", brew install " + name + ") and run this again."))
                .toString();
    }

    @Override
    public synchronized void close() {
        stopAll();
        if (!Files.exists(folder)) return;
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
