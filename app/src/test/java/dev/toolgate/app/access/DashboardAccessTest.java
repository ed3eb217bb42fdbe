package dev.toolgate.app.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DashboardAccessTest {
    private final RunningToolgate toolgate = RunningToolgate.get();
    private String cookie = "none=none";

    @Test
    void aPageNeedsALoginAndHasAStrictContentPolicy() {
        Reply reply = send(request("/ui/calls"));

        assertThat(reply.header("Location")).isEqualTo("/ui/login");
        assertThat(reply.header("Content-Security-Policy"))
                .contains("script-src 'self'")
                .doesNotContain("unsafe");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET", "POST"})
    void anExpiredLoginMovesTheWholePageAndNotAFragment(String method) {
        Reply reply = send(request("/ui/policies")
                .header("HX-Request", "true")
                .method(method, HttpRequest.BodyPublishers.noBody()));

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.header("HX-Redirect")).isEqualTo("/ui/login");
    }

    @Test
    void aLoginReturnsToThePageThatWasAskedForAndOpensNeitherTheApiNorAFormWithoutItsToken() {
        send(request("/ui/calls?tool=bash"));

        assertThat(logIn(RunningToolgate.ADMIN_PASSWORD).header("Location")).endsWith("/ui/calls?tool=bash");
        assertThat(send(request("/api/events")).status()).isEqualTo(401);
        assertThat(post("/ui/logout", "").status()).isEqualTo(403);
    }

    @Test
    void aLoginIsKeptInTheDatabaseForTwelveIdleHours() {
        logIn(RunningToolgate.ADMIN_PASSWORD);

        assertThat(Team.jdbc()
                        .sql("select distinct max_inactive_interval from spring_session where principal_name = 'admin'")
                        .query(Integer.class)
                        .list())
                .containsExactly(12 * 60 * 60);
    }

    @Test
    void aWrongPasswordOfAnyLengthGoesBackToTheLoginPage() {
        assertThat(logIn("wrong").header("Location")).endsWith("/ui/login?error");
        assertThat(logIn("long".repeat(100)).header("Location")).endsWith("/ui/login?error");
    }

    private Reply logIn(String password) {
        Matcher token = Pattern.compile("name=\"_csrf\" value=\"([^\"]+)\"")
                .matcher(send(request("/ui/login")).body());
        assertThat(token.find()).isTrue();
        return post("/ui/login", "username=admin&password=" + password + "&_csrf=" + token.group(1));
    }

    private Reply post(String path, String form) {
        return send(request(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form)));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(toolgate.adminUrl() + path)).header("Cookie", cookie);
    }

    private Reply send(HttpRequest.Builder request) {
        Reply reply = RunningToolgate.send(request);
        if (reply.header("Set-Cookie") != null)
            cookie = reply.header("Set-Cookie").split(";", 2)[0];
        return reply;
    }
}
