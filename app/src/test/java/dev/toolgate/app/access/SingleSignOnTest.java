package dev.toolgate.app.access;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A second node of the shared database, which has single sign-on and starts while its provider is down. */
class SingleSignOnTest extends BrowserTest {
    private static LocalProvider provider;
    private static RunningToolgate second;

    @BeforeAll
    @Timeout(300)
    static void start() throws Exception {
        provider = new LocalProvider();
        second = RunningToolgate.get()
                .sibling(Map.of(
                        "TOOLGATE_TRUSTED_PROXIES",
                        "127.0.0.1",
                        "TOOLGATE_OIDC_ISSUER",
                        provider.issuer(),
                        "TOOLGATE_OIDC_CLIENT_ID",
                        LocalProvider.CLIENT,
                        "TOOLGATE_OIDC_CLIENT_SECRET",
                        LocalProvider.SECRET,
                        "TOOLGATE_OIDC_ROLE_CLAIM",
                        "realm.roles",
                        "TOOLGATE_OIDC_EDITORS",
                        "platform, security",
                        "TOOLGATE_OIDC_VIEWERS",
                        "staff"));
    }

    @AfterAll
    static void stop() {
        second.stop();
        provider.close();
    }

    @BeforeEach
    @AfterEach
    void startAlone() {
        Team.disband();
    }

    @Test
    void theProviderDecidesWhoGetsInAndWithWhichRole() {
        Page first = visitor();
        signOn(first, Map.of());
        assertThat(first.locator("main")).containsText("Single sign-on failed");
        signOn(first, Map.of("sub", "1", "realm", Map.of("roles", "staff"), "aud", "another-client"));
        assertThat(first.locator("main")).containsText("Single sign-on failed");

        signOn(first, person("1", "staff", "security"));
        assertThat(first.locator(".account")).containsText("sso:adminEditor");
        assertThat(first.url()).endsWith("/ui/tools");
        assertThat(toolgate.apiGet("/api/operators/admin").body()).contains("\"role\":\"admin\",\"sso\":false");
        assertThat(Team.api("POST", "/api/operators/sso:admin/reset-password", "")
                        .status())
                .isEqualTo(409);
        assertThat(Team.api("PUT", "/api/operators/sso:admin", "{'role': 'admin'}")
                        .status())
                .isEqualTo(409);
        assertThat(Team.jdbc()
                        .sql("select encode(attribute_bytes, 'escape') from spring_session_attributes")
                        .query(String.class)
                        .list()
                        .toString())
                .contains("sso:admin")
                .doesNotContain("the-access-token", "OidcIdToken");

        Page other = visitor();
        signOn(other, person("2", "staff"));
        assertThat(other.locator(".account")).containsText(Pattern.compile("sso:admin-\\w{8}Viewer"));

        other.context().clearCookies();
        signOn(other, person("1", "sales"));
        assertThat(other.locator("main")).containsText("gives you no role");
        first.reload();
        assertThat(button(first, "Sign in")).isVisible();
        assertThat(Team.audit("event=login_failed"))
                .satisfiesExactly(
                        down -> assertThat(down).contains("The provider cannot be used", "503"),
                        foreign -> assertThat(foreign).contains("aud"),
                        roleless -> assertThat(roleless).contains("sso:admin", "role"));

        var proxied = new Visitor().at(second);
        assertThat(proxied.send(proxied.request("/ui/login/oidc")
                                .headers("X-Forwarded-Proto", "https", "X-Forwarded-Host", "gate.example"))
                        .header("Location"))
                .contains("redirect_uri=https://gate.example/ui/login/oidc/callback&");
    }

    @Test
    void whatOneNodeChangesHoldsAtOnceOnTheOther() {
        Visitor ann = Team.signedIn("ann", Role.ADMIN).at(second);
        assertThat(ann.get("/ui/admin-keys").status()).isEqualTo(200);
        Team.api("PUT", "/api/operators/ann", "{'role': 'viewer'}");
        assertThat(ann.get("/ui/admin-keys").status()).isEqualTo(403);
        Team.api("DELETE", "/api/operators/ann", "");
        String password = Team.operator("ann", Role.ADMIN);
        assertThat(ann.get("/ui/tools").header("Location")).isEqualTo("/ui/login");

        for (int i = 0; i < LoginLimit.PER_NAME_AND_NETWORK; i++)
            toolgate.bean(LoginLimit.class).admit("ann", "127.0.0.1", null);
        assertThat(ann.logIn("ann", password)).isEqualTo("/ui/login?locked");
    }

    private static Map<String, Object> person(String subject, String... roles) {
        return Map.of("sub", subject, "preferred_username", "admin", "realm", Map.of("roles", List.of(roles)));
    }

    private static void signOn(Page on, Map<String, Object> claims) {
        provider.claims = claims;
        on.navigate(second.adminUrl() + "/ui/tools");
        link(on, "Use single sign-on").click();
    }
}
