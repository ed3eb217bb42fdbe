package dev.toolgate.app.tools;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** The tool names that a pattern is likely to meet. */
@Service
public class KnownTools {
    private static final String CLAUDE_CODE =
            "Agent Bash Edit Glob Grep NotebookEdit Read Skill Task TodoWrite WebFetch WebSearch Write";
    private static final String CODEX =
            "apply_patch exec exec_command local_shell shell shell_command update_plan view_image web_search write_stdin";
    private static final String GEMINI_CLI = "glob google_web_search list_directory read_file read_many_files replace "
            + "run_shell_command save_memory search_file_content web_fetch write_file write_todos";
    private static final String CLINE = "access_mcp_resource ask_followup_question attempt_completion browser_action "
            + "execute_command list_code_definition_names list_files new_task read_file replace_in_file search_files "
            + "use_mcp_tool write_to_file";

    /** Both halves read only the newest rows of a primary key, however long the history. */
    private static final String RECENT = """
            select distinct name
            from ((select tool, namespace from events where tenant = :tenant order by id desc limit 2000)
                  union all
                  (select tool, null from stripped_counts where tenant = :tenant order by minute desc limit 2000)) recent,
                 unnest(array[tool, namespace || '__' || tool]) name
            where length(name) between 1 and 128
            order by name limit 1000""";

    private final JdbcClient jdbc;

    KnownTools(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Those lately called or hidden in this tenant, then the usual ones of well-known agents. */
    public List<String> names(String tenant) {
        List<String> seen =
                jdbc.sql(RECENT).param("tenant", tenant).query(String.class).list();
        Stream<String> usual =
                Stream.of(CLAUDE_CODE, CODEX, GEMINI_CLI, CLINE).flatMap(names -> Stream.of(names.split(" ")));
        return Stream.concat(seen.stream(), usual).distinct().toList();
    }
}
