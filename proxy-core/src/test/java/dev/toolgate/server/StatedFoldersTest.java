package dev.toolgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.wire.RequestBody;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatedFoldersTest {
    private static String folder(String request) {
        return StatedFolders.in(new RequestBody(request.replace('\'', '"').getBytes(UTF_8)), "messages");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '→', quoteCharacter = '§', textBlock = """
            # Environment\\n - Primary working directory: /srv/a b\\n - Shell: bash → /srv/a b
            <env>\\n4. Working Directory: C:\\\\work\\\\a\\n</env> → C:/work/a
            <cwd>\\n/srv/a\\n</cwd> → /srv/a
            - **Workspace Directories:**\\n  - /srv/a\\n- **Directory Structure:** → /srv/a
            Working directory: /srv/a\\nInstructions from: /srv/a/AGENTS.md\\nWorking directory: /srv → /srv/a
            <project_context></project_context><cwd>/srv</cwd></project_context><cwd>/srv/a</cwd> → /srv/a
            # AGENTS.md instructions for /srv/a\\n<INSTRUCTIONS><cwd>/srv</cwd></INSTRUCTIONS> →
            <cwd>/srv/a</cwd><cwd>/srv/b</cwd> →
            <cwd>/</cwd> →
            <cwd>/home/kim</cwd> →
            """)
    void theFolderIsWhatTheClientItselfSays(String note, String expected) {
        assertThat(folder("{'system': [{'type': 'text', 'text': '" + note + "'}], 'messages': []}"))
                .isEqualTo(expected == null ? "" : expected);
    }

    @Test
    void neitherAResultNorAnythingAfterTheFirstReplyCounts() {
        assertThat(folder("""
                {'messages': [{'role': 'user', 'content': [{'type': 'tool_result', 'content': '<cwd>/srv/a</cwd>'}]},
                  {'role': 'assistant', 'content': 'Hi.'}, {'role': 'user', 'content': '<cwd>/srv/b</cwd>'}]}""")).isEmpty();
    }
}
