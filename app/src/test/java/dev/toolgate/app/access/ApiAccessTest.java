package dev.toolgate.app.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import java.net.URI;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApiAccessTest {
    private final RunningToolgate toolgate = RunningToolgate.get();

    @ParameterizedTest
    @ValueSource(strings = {"/api/events", "/api/unknown", "/policies"})
    void aRequestWithoutTheKeyGetsAProblemAndNoSession(String path) {
        Reply reply = RunningToolgate.send(HttpRequest.newBuilder(URI.create(toolgate.adminUrl() + path)));

        assertThat(reply.status()).isEqualTo(401);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.header("WWW-Authenticate")).isEqualTo("Bearer");
        assertThat(reply.header("Set-Cookie")).isNull();
        assertThat(reply.json().path("detail").asText()).contains("Authorization: Bearer");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Bearer wrong", "Bearer", RunningToolgate.ADMIN_KEY, "Bearer " + RunningToolgate.ADMIN_PASSWORD})
    void anythingButTheKeyIsRefused(String header) {
        assertThat(RunningToolgate.send(toolgate.api("/api/events").setHeader("Authorization", header))
                        .status())
                .isEqualTo(401);
    }

    @Test
    void anUnknownRouteIsAProblem() {
        Reply reply = toolgate.apiGet("/api/unknown");

        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.json().path("status").asInt()).isEqualTo(404);
    }
}
