package dev.toolgate.app.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import org.junit.jupiter.api.Test;

class PageFrameTest extends BrowserTest {
    @Test
    void aWrongPasswordIsRefused() {
        Page visitor = visitor();
        visitor.navigate("/ui/policies");
        field(visitor, "Name").fill("admin");
        field(visitor, "Password").fill("wrong");
        button(visitor, "Sign in").click();

        assertThat(visitor.getByRole(AriaRole.ALERT)).containsText("do not match");
        inspect(visitor, "login");
    }

    @Test
    void anEndedLoginLeadsFromALivePageToTheLoginPage() {
        page.navigate("/ui/calls");
        page.context().clearCookies();

        assertThat(page.locator("h1")).hasText("Sign in");
    }

    @Test
    void aLivePageSaysWhenItCannotBeRefreshed() {
        page.navigate("/ui/calls");
        page.context().setOffline(true);
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("cannot be reached");

        page.context().setOffline(false);
        assertThat(page.getByRole(AriaRole.ALERT)).isHidden();
    }

    @Test
    void theChosenThemeOutlivesAReload() {
        page.navigate("/ui/policies");
        button(page, "Switch theme").click();
        page.reload();

        assertThat(page.locator("html")).hasCSS("color-scheme", "dark");
    }

    @Test
    void onAPhoneTheNavigationOpensFromAButton() {
        page.setViewportSize(390, 844);
        page.navigate("/ui/policies");
        assertThat(link(page, "Settings")).isHidden();
        button(page, "Menu").click();
        link(page, "Settings").click();

        assertThat(page.locator("h1")).hasText("Upstreams");
    }

    @Test
    void aMissingItemGetsAPageThatNamesIt() {
        assertThat(page.navigate("/ui/policies/987654").status()).isEqualTo(404);

        assertThat(page.locator("main")).containsText("There is no policy 987654");
        inspect(page, "not-found");
    }
}
