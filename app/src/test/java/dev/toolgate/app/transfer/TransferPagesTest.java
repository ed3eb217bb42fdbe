package dev.toolgate.app.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.FilePayload;
import dev.toolgate.app.web.BrowserTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class TransferPagesTest extends BrowserTest {
    @BeforeEach
    void open() {
        toolgate.configure("policies: [{name: old}]");
        page.navigate("/ui/transfer");
    }

    @Test
    void aPasteIsPreviewedAndOnlyWhatWasPreviewedIsImported() throws IOException {
        field(page, "Document").fill("policies: [{name: café}]\n#" + "long ".repeat(8000));
        button(page, "Preview changes").click();
        outcomeSays("Created policy café");

        field(page, "Replace all policies").check();
        button(page, "Confirm import").click();
        outcomeSays("something changed since the preview");
        outcomeSays("Deleted policy old");
        assertThat(export()).contains("old").doesNotContain("café");
        inspect(page, "import-preview");

        button(page, "Confirm import").click();
        outcomeSays("Imported.");
        assertThat(export()).contains("café").doesNotContain("name: old");
        assertThat(Files.readString(page.waitForDownload(link(page, "Download export")::click)
                        .path()))
                .isEqualTo(export());
    }

    @Test
    void aFaultLeadsToItsLineInWhatWasPasted() {
        String text = "policies:\n  - name: a\n    mode: <b>loud</b>\n";
        field(page, "Document").fill(text);
        button(page, "Preview changes").click();
        button(page, "Line 3").click();

        assertThat(field(page, "Document").inputValue()).isEqualTo(text);
        assertThat(field(page, "Document").evaluate("a => a.value.slice(a.selectionStart, a.selectionEnd)"))
                .isEqualTo("    mode: <b>loud</b>");
        inspect(page, "import-faults");
    }

    @Test
    void anUploadIsReadFromItsBytes() {
        field(page, "Upload").check();
        button(page, "Preview changes").click();
        outcomeSays("Choose a file");
        byte[] latin = ("policies: [{name: café}]\n" + "# a line of padding\n".repeat(150_000))
                .getBytes(StandardCharsets.ISO_8859_1);
        field(page, "File").setInputFiles(new FilePayload("old.yaml", "text/plain", latin));
        button(page, "Preview changes").click();
        outcomeSays("Windows-1252");
        inspect(page, "import-upload");
        button(page, "Confirm import").click();
        outcomeSays("Imported.");

        assertThat(export()).contains("café", "name: old");
    }

    @Test
    void aPastedKeyIsNeitherSentBackNorKeptInTheSession() {
        String own =
                "upstreams: [{name: pasted, api: anthropic, base_url: 'http://127.0.0.1:9/v1', api_key: sk-pasted}]";
        field(page, "Document").fill(own);
        button(page, "Preview changes").click();
        outcomeSays("Created upstream pasted");

        assertThat(page.content()).doesNotContain("sk-pasted");
        assertThat(toolgate.bean(JdbcClient.class)
                        .sql("select encode(attribute_bytes, 'escape') from spring_session_attributes")
                        .query(String.class)
                        .list())
                .isNotEmpty()
                .noneMatch(stored -> stored.contains("sk-pasted"));
    }

    private void outcomeSays(String words) {
        PlaywrightAssertions.assertThat(page.locator("#outcome")).containsText(words);
    }

    private String export() {
        return toolgate.apiGet("/api/export").body();
    }
}
