package dev.toolgate.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.CookieManager;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The built jar on free ports and a temporary data folder, with every upstream pointed at a server on loopback. */
final class ToolgateProcess implements AutoCloseable {
    private static final Pattern DASHBOARD = Pattern.compile("Dashboard\\s+(http://[^/\\s]+)");
    private static final Pattern CSRF = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"");

    private final String secret = UUID.randomUUID().toString();
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final Path folder = Files.createTempDirectory("toolgate-bench");
    private final HttpServer upstream =
            HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Process process;
    private final String adminUrl;

    ToolgateProcess() throws IOException, InterruptedException {
        upstream.start(); // with no handler, it answers 404
        Path config = Files.writeString(folder.resolve("config.yaml"), """
                upstreams:
                  - {name: openai, api: openai, base_url: '%1$s/v1'}
                  - {name: anthropic, api: anthropic, base_url: '%1$s'}
                  - {name: gemini, api: gemini, base_url: '%1$s'}
                """.formatted(
                        "http://127.0.0.1:" + upstream.getAddress().getPort()));
        Path log = folder.resolve("toolgate.log");
        var builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-jar",
                        System.getProperty("toolgate.jar", "app/target/toolgate.jar"),
                        "--port=0",
                        "--admin-port=0",
                        "--data-dir=" + folder,
                        "--config=" + config)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // An inherited setting could name a real database or a real model.
        builder.environment()
                .keySet()
                .removeIf(name -> name.startsWith("TOOLGATE_") || name.startsWith("QUALITY_VERIFIER_"));
        builder.environment().putAll(Map.of("TOOLGATE_ADMIN_KEY", secret, "TOOLGATE_ADMIN_PASSWORD", secret));
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        adminUrl = awaitGreeting(log);
    }

    private String awaitGreeting(Path log) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plusSeconds(180);
        while (!process.waitFor(200, TimeUnit.MILLISECONDS) && Instant.now().isBefore(deadline)) {
            Matcher greeting = DASHBOARD.matcher(Files.readString(log));
            if (greeting.find()) return greeting.group(1);
        }
        String output = Files.readString(log);
        close();
        throw new IOException("Toolgate did not start:\n" + output);
    }

    /** A connection to its embedded database. */
    Connection database() throws IOException, SQLException {
        String port =
                Files.readAllLines(folder.resolve("database/postmaster.pid")).get(3);
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
                "toolgate",
                Files.readString(folder.resolve("database-password")).strip());
    }

    void logIn() throws IOException, InterruptedException {
        Matcher token = CSRF.matcher(page("/ui/login"));
        if (!token.find()) throw new IOException("The login page has no CSRF token.");
        send(
                request("/ui/login")
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "username=admin&password=" + secret + "&_csrf=" + token.group(1))),
                302);
    }

    String page(String path) throws IOException, InterruptedException {
        return send(request(path), 200);
    }

    JsonNode get(String path) throws IOException, InterruptedException {
        return api(request(path));
    }

    JsonNode post(String path, String yaml) throws IOException, InterruptedException {
        return api(request(path)
                .header("Content-Type", "application/yaml")
                .POST(HttpRequest.BodyPublishers.ofString(yaml)));
    }

    private JsonNode api(HttpRequest.Builder request) throws IOException, InterruptedException {
        return new ObjectMapper().readTree(send(request.header("Authorization", "Bearer " + secret), 200));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(adminUrl + path)).timeout(Duration.ofMinutes(30));
    }

    /** Any other status fails the run, since an error or a redirect is quick and proves nothing. */
    private String send(HttpRequest.Builder request, int expected) throws IOException, InterruptedException {
        HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != expected)
            throw new IOException(response.uri() + " answered " + response.statusCode() + ": "
                    + response.body().substring(0, Math.min(500, response.body().length())));
        return response.body();
    }

    @Override
    public synchronized void close() {
        if (!Files.exists(folder)) return;
        process.destroy();
        process.onExit().join();
        upstream.stop(0);
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
