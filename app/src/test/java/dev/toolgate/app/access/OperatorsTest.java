package dev.toolgate.app.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.RunningToolgate.Reply;
import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.launch.Options;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.testing.ScriptedProvider;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;

class OperatorsTest {
    private static final String CHOSEN = "a-password-of-my-own";

    private final RunningToolgate toolgate = RunningToolgate.get();

    @BeforeEach
    @AfterEach
    void startAlone() {
        Team.disband();
    }

    @Test
    void aTemporaryPasswordMustBeChangedAndAChangeOrAResetEndsOtherLogins() {
        Reply made = Team.api("POST", "/api/operators", "{'name': ' Ann ', 'role': 'editor'}");
        assertThat(made.status()).isEqualTo(201);
        String temporary = made.json().get("password").asText();
        var here = new Visitor();
        var elsewhere = new Visitor();
        here.logIn("ann", temporary);
        elsewhere.logIn("ANN", temporary);
        assertThat(here.get("/ui/policies").header("Location")).isEqualTo("/ui/password");

        assertThat(change(here, "wrong", CHOSEN).body()).contains("not the current password");
        assertThat(change(here, temporary, "short").body()).contains("at least 12");
        assertThat(change(here, temporary, "long".repeat(19)).body()).contains("at most 72");
        assertThat(change(here, temporary, temporary).body()).contains("must differ");
        assertThat(change(here, temporary, CHOSEN).status()).isEqualTo(302);
        assertThat(here.get("/ui/policies").status()).isEqualTo(200);
        assertThat(elsewhere.get("/ui/policies").header("Location")).isEqualTo("/ui/login");

        String reset = Team.api("POST", "/api/operators/ann/reset-password", "")
                .json()
                .get("password")
                .asText();
        assertThat(here.get("/ui/policies").header("Location")).isEqualTo("/ui/login");
        assertThat(Team.api(
                                "PUT",
                                "/api/operators/ann/password",
                                "{'current_password': '" + reset + "', 'new_password': '" + CHOSEN + "'}")
                        .json()
                        .get("password_temporary")
                        .asBoolean(true))
                .isFalse();
        assertThat(here.logIn(CHOSEN, "ann")).isEqualTo("/ui/login?error");

        assertThat(Team.audit(""))
                .containsExactly(
                        "change admin key: Created the operator 'ann' as editor.",
                        "login ann: Signed in as editor.",
                        "login ann: Signed in as editor.",
                        "login_failed ann: Wrong password.",
                        "change ann: Changed the password of 'ann'.",
                        "change admin key: Reset the password of 'ann'.",
                        "change admin key: Changed the password of 'ann'.",
                        "login_failed null: No operator has the name.");
        assertThat(Team.audit("address=127.0.0.1")).hasSize(8);
        assertThat(toolgate.apiGet("/api/operators").body()).contains("ann").doesNotContain("bcrypt", "stamp", reset);
    }

    @Test
    void theLastAdminStaysAndBadInputIsNamed() {
        assertThat(Team.api("DELETE", "/api/operators/admin", "").body()).contains("409", "last admin");
        assertThat(Team.api("PATCH", "/api/operators/admin", "{'role': 'editor'}")
                        .body())
                .contains("409", "last admin");
        assertThat(toolgate.apiGet("/api/operators/admin").json().get("role").asText())
                .isEqualTo("admin");
        assertThat(Team.api("POST", "/api/operators", "{'name': 'sso:ann', 'role': 'admin'}")
                        .body())
                .contains("400", "A name has");
        assertThat(Team.api("POST", "/api/operators", "{'name': 'ann', 'role': 'root'}")
                        .body())
                .contains("400", "viewer, editor or admin");
        assertThat(Team.api("POST", "/api/operators", "{'name': 'ann'}").body()).contains("400", "'role'");
        assertThat(Team.api("POST", "/api/operators", "{'name': 'admin', 'role': 'viewer'}")
                        .status())
                .isEqualTo(409);
        assertThat(Team.api("DELETE", "/api/operators/nobody", "").status()).isEqualTo(404);
    }

    @Test
    void theVariableSetsThePasswordOnlyWhenItIsNewAndThenMakesAnAdmin() {
        Operators operators = toolgate.bean(Operators.class);
        // Rolled back, since other tests are signed in as this operator.
        toolgate.bean(TransactionTemplate.class).executeWithoutResult(status -> {
            status.setRollbackOnly();
            operators.changePassword(operators.get("admin"), CHOSEN);
            Team.jdbc().sql("update operators set role = 'viewer'").update();
            Operator changed = operators.get("admin");

            startWith(RunningToolgate.ADMIN_PASSWORD);
            assertThat(operators.get("admin")).isEqualTo(changed);

            startWith("another value");
            assertThat(operators.get("admin").role()).isEqualTo(Role.ADMIN);
            assertThat(Passwords.matches("another value", operators.passwordHash(operators.get("admin"))))
                    .isTrue();
        });
    }

    @Test
    void aKeyIsShownOnceStoredHashedMaskedAndRevocable() {
        String key = Team.key("reader", Role.VIEWER);
        assertThat(toolgate.apiGet("/api/admin-keys")
                        .json()
                        .at("/data/0/last_used_at")
                        .isNull())
                .isTrue();
        assertThat(Team.api(key, "GET", "/api/export", "").status()).isEqualTo(200);
        Reply refused = Team.api(key, "POST", "/api/import", "policies: []");
        assertThat(refused.header("Content-Type")).startsWith("application/problem+json");
        JsonNode listed = toolgate.apiGet("/api/admin-keys").json().at("/data/0");
        assertThat(listed.get("last_used_at").isTextual()).isTrue();
        assertThat(listed + " "
                        + Team.jdbc().sql("select * from admin_keys").query().listOfRows())
                .doesNotContain(key);
        assertThat(Secrets.mask("export KEY=" + key)).isEqualTo("export KEY=[masked:api_key]");

        try (var provider = new ScriptedProvider()) {
            toolgate.configure("upstreams: [{name: keyed, api: openai, base_url: '" + provider.url()
                    + "/v1', models: keyed-only}]");
            Reply proxied = RunningToolgate.send(
                    HttpRequest.newBuilder(URI.create(toolgate.proxyUrl() + "/v1/chat/completions"))
                            .header("Authorization", "Bearer " + key)
                            .POST(HttpRequest.BodyPublishers.ofString("{\"model\": \"keyed:m\", \"messages\": []}")));
            Team.api("DELETE", "/api/upstreams/keyed", "");
            assertThat(proxied.status()).isEqualTo(401);
            assertThat(provider.requests()).isEmpty();
        }

        assertThat(Team.api("DELETE", "/api/admin-keys/" + listed.get("id").asText(), "")
                        .status())
                .isEqualTo(204);
        assertThat(Team.api(key, "GET", "/api/export", "").status()).isEqualTo(401);
        assertThat(Team.audit(""))
                .containsSubsequence(
                        "change admin key: Created the admin key 'reader' as viewer.",
                        "export key:reader: GET /api/export",
                        "refusal key:reader: POST /api/import needs the role editor, and key:reader has the role viewer.",
                        "change admin key: Revoked the admin key 'reader'.",
                        "login_failed null: An unknown or revoked admin key.");
    }

    private void startWith(String password) {
        new FirstAdmin(
                        Team.jdbc(),
                        toolgate.bean(OperatorRepository.class),
                        toolgate.bean(LoginLimit.class),
                        toolgate.bean(AuditLog.class),
                        Options.commandLine(Map.of("TOOLGATE_ADMIN_PASSWORD", password))
                                .getCommand())
                .afterSingletonsInstantiated();
    }

    private static Reply change(Visitor visitor, String current, String password) {
        return visitor.post("/ui/password", "current=" + current + "&password=" + password + "&again=" + password);
    }
}
