package dev.toolgate.app.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Operators and keys for a test, on the shared Toolgate. */
final class Team {
    private Team() {}

    /** Gives a password that need not be changed. */
    static String operator(String name, Role role) {
        String password = api("POST", "/api/operators", "{'name': '" + name + "', 'role': '" + role + "'}")
                .json()
                .get("password")
                .asText();
        jdbc().sql("update operators set password_temporary = false where name = ?")
                .param(name)
                .update();
        return password;
    }

    static Visitor signedIn(String name, Role role) {
        var visitor = new Visitor();
        assertThat(visitor.logIn(name, operator(name, role))).endsWith("/ui/");
        return visitor;
    }

    static String key(String name, Role role) {
        return api("POST", "/api/admin-keys", "{'name': '" + name + "', 'role': '" + role + "'}")
                .json()
                .get("key")
                .asText();
    }

    static Reply api(String method, String path, String body) {
        return api(RunningToolgate.ADMIN_KEY, method, path, body);
    }

    /** Single quotes in the body stand for double ones. */
    static Reply api(String key, String method, String path, String body) {
        return RunningToolgate.send(RunningToolgate.get()
                .api(path)
                .setHeader("Authorization", "Bearer " + key)
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    /** Oldest first, each as "event actor: detail". */
    static List<String> audit(String query) {
        List<String> lines = new ArrayList<>();
        for (JsonNode entry : api("GET", "/api/audit?" + query, "").json().get("data"))
            lines.add(
                    0,
                    entry.get("event").asText() + " " + entry.get("actor").asText() + ": "
                            + entry.get("detail").asText());
        return lines;
    }

    static JdbcClient jdbc() {
        return RunningToolgate.get().bean(JdbcClient.class);
    }

    static void disband() {
        jdbc().sql(
                        "delete from operators where name <> 'admin'; delete from admin_keys; delete from login_attempts; delete from audit_log")
                .update();
    }
}
