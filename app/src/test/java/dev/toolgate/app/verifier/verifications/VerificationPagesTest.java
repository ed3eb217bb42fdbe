package dev.toolgate.app.verifier.verifications;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.toolgate.spi.Verification.Result.*;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.options.Cookie;
import dev.toolgate.app.web.BrowserTest;
import dev.toolgate.spi.Verification;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class VerificationPagesTest extends BrowserTest {
    private static final Verification.Texts TEXTS = new Verification.Texts(
            "user: Make the tests pass.",
            "All done. <script>alert(1)</script>",
            "<steering>No test was run.</steering>",
            "No test was run.",
            "I will run the tests first.");

    private Checks checks;

    @BeforeEach
    void chooseATenantOfItsOwn() {
        checks = new Checks();
        page.context()
                .addCookies(List.of(new Cookie("toolgate_tenant", checks.tenant).setUrl(toolgate.adminUrl() + "/ui/")));
    }

    @Test
    void theOverviewCountsOutcomesAndLeadsToThem() {
        checks.record(Instant.now(), Verification.Result.PASSED, null, 1, 10, null);
        checks.stored();
        page.navigate("/ui/overview");

        link(page, "1").click();

        assertThat(page.locator("#checks [aria-current]")).hasText("Passed");
        assertThat(page.locator("#checks tbody tr")).hasCount(1);
    }

    @Test
    void theOverviewComesAliveAndItsFiguresLeadToTheirVerifications() {
        page.navigate("/ui/verifier");
        assertThat(link(page, "Choose a model")).isVisible();
        checks.send("POST", "/api/import", "verifier: {model: 'openai:gpt-small'}");
        assertThat(page.getByText("No turn has been due yet")).isVisible();

        Instant now = Instant.now();
        for (int i = 0; i < 100; i++) {
            Instant time = now.minus(Duration.ofMinutes(i * i / 8));
            if (i < 2) checks.record(time, FAILED_OPEN, Verification.Cause.VERIFIER_TIMEOUT, 2, 30_000, null);
            else if (i % 4 == 0) checks.record(time, i < 50 ? STEERED : SHADOWED, null, i < 50 ? 2 : 1, 2_400, TEXTS);
            else checks.record(time, PASSED, null, i < 50 ? 2 : 1, 900, null);
        }
        assertThat(page.locator(".tiles")).containsText("24 steered or shadowed");
        assertThat(page.locator("#verdicts canvas")).isVisible();
        assertThat(page.getByText("Running")).isVisible();
        inspect(page, "verifier-overview");

        link(page, "The verifier timed out").click();
        assertThat(page.locator("#checks tbody tr")).hasCount(2);
        assertThat(page.locator(".tiles")).containsText("24.5%");

        page.navigate("/ui/verifier?from=" + now.minusSeconds(1) + "&to=" + now.plusSeconds(1));
        Locator plot = page.locator(".u-over");
        plot.click(new Locator.ClickOptions().setPosition(plot.boundingBox().width * 0.9, 50));
        assertThat(page).hasURL(Pattern.compile("from=" + now.toString().replace(":", "%3A")));
    }

    @Test
    void anOperatorReadsAVerificationMarksItAndSteersTheNextTurn() {
        checks.record(Instant.now(), STEERED, null, 2, 2_400, TEXTS);
        page.navigate("/ui/verifier");
        page.locator("#checks .row-link").click();
        assertThat(field(page, "Original reply")).containsText(TEXTS.original());
        assertThat(field(page, "Recall")).containsText(TEXTS.recall());
        assertThat(link(page, "Verifier v2")).hasAttribute("href", "/ui/verifier/prompts/verifier/2");
        for (String pressed : List.of("true", "false")) {
            button(page, "Helpful").click();
            assertThat(button(page, "Helpful")).hasAttribute("aria-pressed", pressed);
            assertThat(button(page, "Not helpful")).hasAttribute("aria-pressed", "false");
        }

        button(page, "Leave note").click();
        assertThat(page.getByText("Write the note.")).isVisible();
        field(page, "Note").fill("Leave the <b>schema</b> alone.");
        button(page, "Leave note").click();
        assertThat(page.getByText("Leave the <b>schema</b> alone.")).isVisible();
        inspect(page, "verifier-check");
        assertEquals("Leave the <b>schema</b> alone.", checks.take("talk-1"));
        button(page, "Withdraw").click();
        assertThat(page.getByText(SteeringNotes.GONE)).isVisible();

        field(page, "Note").fill("Stop.");
        button(page, "Leave note").click();
        button(page, "Replace note").waitFor();
        page.navigate("/ui/verifier");
        button(page, "Withdraw").click();
        assertThat(page.getByText("The note is withdrawn.")).isVisible();
    }
}
