# Read-only agent
# Lets an agent read, search, plan and answer. Every other tool is hidden from it, and its calls are blocked.
policies:
  - name: read-only-agent
    mode: shadow
    # The rules say next, not allow, so that your other policies still judge what this one lets by.
    rules:
      - id: claude-code
        tool: [Read, Glob, Grep, WebSearch, WebFetch, ToolSearch, Agent, Task, TodoWrite, TaskCreate, TaskGet, TaskList,
               TaskUpdate, AskUserQuestion, EnterPlanMode, ExitPlanMode]
        action: next
      - id: codex
        tool: [wait, update_plan, view_image, request_user_input, tool_search, web_search, list_dir, grep_files]
        action: next
      # Each call inside a script is judged by itself.
      - id: codex-scripts
        tool: exec
        type: custom
        action: next
      # Codex reads through its shell, so it keeps a few programs, one at a time and with plain arguments.
      - id: codex-reads
        tool: exec_command
        when:
          - param: cmd
            matches: &reads
              - {regex: '(pwd|ls|cat|head|tail|wc|nl|grep)( [\w ./*=:,''"-]*)?', case_sensitive: true}
              - {regex: 'rg( (-[nilFS]+|--files|[\w./][\w./-]*|"\w[\w .|-]*"|''\w[\w .|-]*''))+', case_sensitive: true}
              - {regex: 'sed -n (\d+,\d+p|''\d+,\d+p'') [\w./][\w./-]*', case_sensitive: true}
            every: true
          - {param: shell, exists: false}
        action: next
      - id: codex-shell-reads
        tool: shell_command
        when: [{param: command, matches: *reads, every: true}]
        action: next
      - id: gemini-cli
        tool: [read_many_files, grep_search, search_file_content, google_web_search, web_fetch, write_todos, ask_user]
        action: next
      - id: cline-roo-kilo
        tool: [read_files, list_files, list_code_definition_names, codebase_search, ask_followup_question, plan_mode_respond,
               act_mode_respond, update_todo_list, switch_mode, new_task, condense, summarize_task, access_mcp_resource]
        action: next
      - id: cline-mcp
        tool: use_mcp_tool
        when:
          - param: tool_name
            matches: &file-reads {regex: '(.+__)?(read_(text_|media_)?file|read_multiple_files|list_directory(_with_sizes)?|directory_tree|search_files|get_file_info|list_allowed_directories)'}
            every: true
        action: next
      - id: completion
        tool: attempt_completion
        when: [{param: command, matches: {search: '\S'}, not: true}]
        action: next
      - id: file-server
        tool: *file-reads
        action: next
    default: deny
    message: "This agent may only read, so '{tool_name}' was not run. Describe the change instead."
    tests:
      - {tool: Edit, arguments: {file_path: a.txt}, expect: deny}
      - {tool: Bash, arguments: {command: touch a.txt}, expect: deny}
      - {tool: apply_patch, arguments: {path: a.txt}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "cat a.txt > b.txt"}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "rg --pre ./run main"}, expect: deny}
      - {tool: replace, arguments: {file_path: a.txt}, expect: deny}
      - {tool: attempt_completion, arguments: {result: Done., command: touch a.txt}, expect: deny}
      - {tool: mcp__files__write_file, arguments: {path: a.txt}, expect: deny}
      - {tool: Read, arguments: {file_path: a.txt}, expect: allow}
      - {tool: exec_command, arguments: {cmd: "sed -n '1,80p' src/a.txt"}, expect: allow}
      - {tool: attempt_completion, arguments: {result: Done.}, expect: allow}
      - {tool: mcp__files__read_text_file, arguments: {path: a.txt}, expect: allow}
