package dev.toolgate.app.policies;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import dev.toolgate.app.RunningToolgate;
import dev.toolgate.app.web.BrowserTest;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.session.jdbc.JdbcIndexedSessionRepository;

class DraftsTest extends BrowserTest {
    @AfterEach
    void forget() {
        toolgate.configure("policies: []");
    }

    @Test
    void leavingAChangedPolicyAsksFirstAndBackAfterARefusedSaveWorks() {
        List<String> asked = new CopyOnWriteArrayList<>();
        page.onDialog(dialog -> {
            asked.add(dialog.type());
            if (asked.size() == 1) dialog.dismiss();
            else dialog.accept();
        });
        page.navigate("/ui/policies/new");
        field(page, "Name").pressSequentially("half-done");
        link(page, "Agents").click();
        assertThat(field(page, "Name")).hasValue("half-done");

        button(page, "Save policy").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("Not saved");
        page.waitForLoadState();
        link(page, "Agents").click();
        page.waitForURL("**/agents");
        page.goBack();

        assertThat(page.locator("h1")).hasText("New policy");
        assertThat(asked).containsExactly("beforeunload", "beforeunload");
    }

    @ParameterizedTest
    @CsvSource({"/ui/policies/new, Name, Save policy", "/ui/verifier/prompts/verifier, Verifier prompt, Publish"})
    void aDraftOutlivesItsLogin(String path, String label, String save) {
        Page operator = signIn(visitor());
        operator.navigate(path);
        field(operator, label).fill("typed-before");
        String cookie = operator.context().cookies().stream()
                .filter(each -> each.name.equals("toolgate_session"))
                .findAny()
                .orElseThrow()
                .value;
        toolgate.bean(JdbcIndexedSessionRepository.class)
                .deleteById(new String(Base64.getDecoder().decode(cookie), UTF_8));
        // The page may notice by itself, with a request in the background.
        operator.evaluate(
                "name => [...document.querySelectorAll('button')].find(each => each.textContent == name)?.click()",
                save);

        assertThat(operator.locator("#draft-kept")).isVisible();
        field(operator, "Name").fill("admin");
        field(operator, "Password").fill(RunningToolgate.ADMIN_PASSWORD);
        button(operator, "Sign in").click();

        operator.waitForURL("**" + path);
        assertThat(field(operator, label)).hasValue("typed-before");
        assertThat(toolgate.apiGet("/api/export").body()
                        + toolgate.apiGet("/api/verifier/prompts/verifier").body())
                .doesNotContain("typed-before");
    }
}
