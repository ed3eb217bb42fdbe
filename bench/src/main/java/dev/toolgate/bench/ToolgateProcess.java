package dev.toolgate.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.CookieManager;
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
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Toolgate from its launcher, on free ports and a temporary data folder, with every upstream pointed at one provider on loopback. */
final class ToolgateProcess implements AutoCloseable {
    private static final Pattern GREETING =
            Pattern.compile("(?s)Dashboard\\s+(http://[^/\\s]+).*Base URL\\s+(http://[^/\\s]+)/");
    private static final Pattern CSRF = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"");

    private record Launch(long pid, String adminUrl, String proxyUrl, double seconds) {}

    private final String secret = UUID.randomUUID().toString();
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final Scratch scratch = new Scratch();
    private final ProcessBuilder command;
    private Launch launch;

    ToolgateProcess(String provider, String... jvmOptions) throws IOException, InterruptedException {
        Path config = Files.writeString(scratch.file("config.yaml"), """
                upstreams:
                  - {name: openai, api: openai, base_url: '%1$s/v1'}
                  - {name: anthropic, api: anthropic, base_url: '%1$s'}
                  - {name: gemini, api: gemini, base_url: '%1$s'}
                """.formatted(provider));
        command = new ProcessBuilder(
                "./toolgate", "--port=0", "--admin-port=0", "--data-dir=" + scratch.file(""), "--config=" + config);
        command.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", String.join(" ", jvmOptions)));
        // An inherited setting could name a real database or a real model.
        command.environment()
                .keySet()
                .removeIf(name -> name.startsWith("TOOLGATE_") || name.startsWith("QUALITY_VERIFIER_"));
        command.environment().putAll(Map.of("TOOLGATE_ADMIN_KEY", secret, "TOOLGATE_ADMIN_PASSWORD", secret));
        launch = launch();
    }

    private Launch launch() throws IOException, InterruptedException {
        Path log = scratch.file("toolgate.log");
        Instant deadline = Instant.now().plusSeconds(180);
        long start = System.nanoTime();
        Process process = scratch.start(command, log);
        while (!process.waitFor(50, TimeUnit.MILLISECONDS) && Instant.now().isBefore(deadline)) {
            Matcher greeting = GREETING.matcher(Files.readString(log));
            if (!greeting.find()) continue;
            send(HttpRequest.newBuilder(URI.create(greeting.group(2) + "/healthz")), 200);
            return new Launch(process.pid(), greeting.group(1), greeting.group(2), (System.nanoTime() - start) / 1e9);
        }
        String output = Files.readString(log);
        close();
        throw new IOException("Toolgate did not start:\n" + output);
    }

    void restart() throws IOException, InterruptedException {
        scratch.stopAll();
        launch = launch();
    }

    /** How long the last start took. */
    double startSeconds() {
        return launch.seconds();
    }

    long pid() {
        return launch.pid();
    }

    Target proxy() {
        return new Target("Toolgate", launch.proxyUrl());
    }

    ProcessHandle databaseProcess() throws IOException {
        String pid = Files.readAllLines(scratch.file("database/postmaster.pid")).get(0);
        return ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
    }

    long number(String query) throws IOException, SQLException {
        try (Connection connection = database();
                var sql = connection.createStatement();
                var row = sql.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }

    /** The number of stored events, once it has reached {@code least} or stopped growing. */
    long awaitEvents(long least) throws IOException, SQLException, InterruptedException {
        for (long before = -1; ; Thread.sleep(2000)) {
            long stored = number("select count(*) from events");
            if (stored >= least || stored == before) return stored;
            before = stored;
        }
    }

    /** A connection to its embedded database. */
    Connection database() throws IOException, SQLException {
        String port =
                Files.readAllLines(scratch.file("database/postmaster.pid")).get(3);
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
                "toolgate",
                Files.readString(scratch.file("database-password")).strip());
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

    void enforce(String template) throws IOException, InterruptedException {
        var none = HttpRequest.BodyPublishers.noBody();
        String id = api(request("/api/templates/" + template).POST(none), 201)
                .path("id")
                .asText();
        api(request("/api/policies/" + id + "/mode/enforce").PUT(none));
    }

    private JsonNode api(HttpRequest.Builder request) throws IOException, InterruptedException {
        return api(request, 200);
    }

    private JsonNode api(HttpRequest.Builder request, int expected) throws IOException, InterruptedException {
        return new ObjectMapper().readTree(send(request.header("Authorization", "Bearer " + secret), expected));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(launch.adminUrl() + path)).timeout(Duration.ofMinutes(30));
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
    public void close() {
        scratch.close();
    }
}
