package dev.toolgate.app.calls.tools;

import java.util.List;
import java.util.stream.Stream;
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

    private static final int MAX_NAME = 128;

    private final ToolCatalogue catalogue;

    KnownTools(ToolCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    /** Those of the tenant's catalogue, the most called first, then the usual ones of well-known agents. */
    public List<String> names(String tenant) {
        Stream<String> seen =
                catalogue.list(tenant, "", ToolCatalogue.Sort.CALLS, ToolCatalogue.MAX_TOOLS).data().stream()
                        .flatMap(tool -> Stream.concat(
                                Stream.of(tool.name()),
                                tool.namespaces().stream().map(namespace -> namespace + "__" + tool.name())))
                        .filter(name -> !name.isEmpty() && name.length() <= MAX_NAME);
        Stream<String> usual =
                Stream.of(CLAUDE_CODE, CODEX, GEMINI_CLI, CLINE).flatMap(names -> Stream.of(names.split(" ")));
        return Stream.concat(seen, usual).distinct().toList();
    }
}
