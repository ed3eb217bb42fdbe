package dev.toolgate.app.policies;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import dev.toolgate.app.web.BrowserTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class PatternCheckTest extends BrowserTest {
    @AfterEach
    void forgetTheTools() {
        toolgate.bean(JdbcClient.class)
                .sql("delete from stripped_counts where tool in ('write_<b>ours', 'write_theirs')")
                .update();
    }

    @Test
    void aPatternShowsItsFaultOrTheKnownToolsThatItMatches() {
        toolgate.bean(JdbcClient.class).sql("""
                insert into rollups values ('default', 0, 'tool', 'epoch', 'write_<b>ours', '', 0, 0, 0, 0, 1, now()),
                                           ('another', 0, 'tool', 'epoch', 'write_theirs', '', 0, 0, 0, 0, 1, now())""").update();
        page.navigate("/ui/policies/new");
        Locator check = page.locator("[id='rules[0].tool'] .pattern-check");

        field(page, "Tools").fill("write_*");
        PlaywrightAssertions.assertThat(check).containsText("write_<b>ours");
        assertThat(check.innerText())
                .contains("write_file", "write_to_file")
                .doesNotContain("write_theirs", "read_file");
        inspect(page, "pattern-matches");

        field(page, "Tools").fill("bash, OURS");
        button(page, "write_<b>ours").waitFor();
        inspect(page, "pattern-suggestions");
        button(page, "write_<b>ours").click();
        PlaywrightAssertions.assertThat(field(page, "Tools")).hasValue("bash, write_<b>ours");

        field(page, "Tools").fill("no_such_tool");
        PlaywrightAssertions.assertThat(check).hasText("Matches no known tool.");

        button(page, "Add a regex or a case-sensitive name to Tools").click();
        field(page, "Pattern").fill("(ba");
        check.locator(".field-error").waitFor();
        inspect(page, "pattern-fault");

        field(page, "Pattern").fill("(notebook)edit");
        PlaywrightAssertions.assertThat(check).hasText("Matches NotebookEdit");
    }
}
