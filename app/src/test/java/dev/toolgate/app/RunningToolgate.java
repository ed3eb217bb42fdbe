package dev.toolgate.app;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.launch.DataFolder;
import dev.toolgate.app.launch.Options;
import dev.toolgate.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;

/** The real app on free ports and a temporary data folder, started once and shared by all the tests of a JVM. */
public final class RunningToolgate {
    public static final String ADMIN_KEY = "test-admin-key";
    public static final String ADMIN_PASSWORD = "test-admin-password";
    /** The app's environment has this variable, for an upstream's {@code api_key_env}. */
    public static final String PROVIDER_KEY_VARIABLE = "TEST_PROVIDER_KEY";

    public static final String PROVIDER_KEY = "test-provider-key";

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static RunningToolgate shared;

    final Node node;

    public record Reply(int status, java.net.http.HttpHeaders headers, String body) {
        public JsonNode json() {
            return requireNonNull(Json.tryRead(body), () -> "Not JSON: " + status + " " + body);
        }

        public String header(String name) {
            return headers.firstValue(name).orElse(null);
        }
    }

    private RunningToolgate(Map<String, String> variables) throws IOException {
        Path folder = Files.createTempDirectory("toolgate-test");
        Map<String, String> environment = new HashMap<>(variables);
        environment.put("TOOLGATE_ADMIN_KEY", ADMIN_KEY);
        environment.putIfAbsent("TOOLGATE_ADMIN_PASSWORD", ADMIN_PASSWORD);
        environment.putIfAbsent("TOOLGATE_DATA_DIR", folder.toString());
        environment.put(PROVIDER_KEY_VARIABLE, PROVIDER_KEY);
        CommandLine command = Options.commandLine(environment);
        command.parseArgs("--port=0", "--admin-port=0");
        node = new Node(command.getCommand());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            node.close();
            FileSystemUtils.deleteRecursively(folder.toFile());
        }));
        node.start();
    }

    /** One more node, which the caller stops. */
    public static RunningToolgate on(String databaseUrl, String secretKey) {
        return with(Map.of("TOOLGATE_DATABASE_URL", databaseUrl, "TOOLGATE_SECRET_KEY", secretKey));
    }

    /** One more node of this one's database, which the caller stops. */
    public RunningToolgate sibling(Map<String, String> variables) {
        DataFolder folder = bean(DataFolder.class);
        int port = URI.create(bean(HikariDataSource.class).getJdbcUrl().substring("jdbc:".length()))
                .getPort();
        Map<String, String> all = new HashMap<>(variables);
        all.put(
                "TOOLGATE_DATABASE_URL",
                "postgres://toolgate:" + folder.secret("database-password") + "@127.0.0.1:" + port + "/postgres");
        all.put("TOOLGATE_SECRET_KEY", folder.secret("secret-key"));
        return with(all);
    }

    /** Makes an empty database, with an owner of the same name, in this one's PostgreSQL. Gives its URL. */
    public String newDatabase(String name) {
        HikariDataSource postgres = bean(HikariDataSource.class);
        JdbcClient.create(postgres)
                .sql("create user %s password '%<s'".formatted(name))
                .update();
        JdbcClient.create(postgres)
                .sql("create database %s owner %<s".formatted(name))
                .update();
        int port = URI.create(postgres.getJdbcUrl().substring("jdbc:".length())).getPort();
        return "postgres://%1$s:%1$s@127.0.0.1:%2$d/%1$s?sslmode=disable".formatted(name, port);
    }

    /** One more Toolgate with these variables, which the caller stops. */
    public static RunningToolgate with(Map<String, String> variables) {
        try {
            return new RunningToolgate(variables);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void stop() {
        node.close();
    }

    static synchronized boolean isStarted() {
        return shared != null;
    }

    public static synchronized RunningToolgate get() {
        try {
            if (shared == null) shared = new RunningToolgate(Map.of());
            return shared;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Without a slash at the end, like {@link #proxyUrl}. */
    public String adminUrl() {
        return node.adminUrl();
    }

    public String proxyUrl() {
        return node.proxyUrl();
    }

    public <T> T bean(Class<T> type) {
        return node.bean(type);
    }

    /** A request to the admin API that carries the key. */
    public HttpRequest.Builder api(String path) {
        return HttpRequest.newBuilder(URI.create(adminUrl() + path)).header("Authorization", "Bearer " + ADMIN_KEY);
    }

    public Reply apiGet(String path) {
        return send(api(path));
    }

    public Reply apiPost(String path, String json) {
        return send(
                api(path).header("Content-Type", "application/json").POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    /** Imports a document in place of all policies, and fails the test if it is refused. */
    public void configure(String yaml) {
        Reply reply = send(api("/api/import?replace=true")
                .header("Content-Type", "application/yaml")
                .POST(HttpRequest.BodyPublishers.ofString(yaml)));
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    }

    /** Follows no redirects and keeps no cookies. */
    public static Reply send(HttpRequest.Builder request) {
        HttpResponse<String> response = HTTP.sendAsync(
                        request.timeout(Duration.ofMinutes(1)).build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Reply(response.statusCode(), response.headers(), response.body());
    }
}
