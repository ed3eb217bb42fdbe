package dev.toolgate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A certificate for loopback, with its key. */
final class SelfSigned {
    private static final String PASSWORD = "benchmark";

    final Path certificate;
    final Path key;
    private final Path store;

    SelfSigned(Scratch scratch) throws IOException, InterruptedException {
        certificate = scratch.file("certificate.pem");
        key = scratch.file("key.pem");
        store = scratch.file("trusted.p12");
        run(
                scratch,
                Scratch.program("openssl"),
                "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=bench -addext subjectAltName=IP:127.0.0.1"
                        + " -keyout key.pem -out certificate.pem");
        run(
                scratch,
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-importcert -noprompt -file certificate.pem -keystore trusted.p12 -storepass " + PASSWORD);
    }

    /** The options with which a JVM trusts it. */
    String[] trust() {
        return new String[] {"-Djavax.net.ssl.trustStore=" + store, "-Djavax.net.ssl.trustStorePassword=" + PASSWORD};
    }

    private static void run(Scratch scratch, String program, String arguments)
            throws IOException, InterruptedException {
        var command = new ProcessBuilder(program).directory(scratch.file("").toFile());
        command.command().addAll(List.of(arguments.split(" ", -1)));
        Path log = scratch.file("certificate.log");
        if (scratch.start(command, log).waitFor() != 0)
            throw new IOException(program + " failed:\n" + Files.readString(log));
    }
}
