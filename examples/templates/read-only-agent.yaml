# Read-only agent
# Lets an agent read, search, plan and answer, also through its shell. Tools that write are hidden, and all else is blocked.
# Earlier rules: claude-code codex codex-scripts codex-reads codex-shell-reads gemini-cli cline-roo-kilo cline-mcp completion file-server
policies:
  - name: read-only-agent
    mode: shadow
    priority: 100
    on_block: retry
    # The rules say next, not allow, so that your other policies still judge what this one lets by.
    rules:
      - id: runs-nothing
        kind: [read, web, plan, agent, shell]
        when: [{fact: commands, exists: false}]
        action: next
      - id: changes-something
        kind: [shell, plan]
        when: [{fact: commands, read_only: true, every: true, not: true}]
        action: deny
        message: This agent may only read. Use programs such as cat, rg, ls and git log, with no redirection to a file, and describe any change.
      - id: only-reads
        kind: [shell, plan]
        action: next
    default: deny
    message: "This agent may only read, so '{tool_name}' was not run. Describe the change instead."
    tests:
      - {tool: Edit, arguments: {file_path: a.txt}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "cat a.txt > b.txt"}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "rg --pre ./run main"}, expect: deny}
      - {tool: mcp__files__write_file, arguments: {path: a.txt}, expect: deny}
      - {tool: Read, arguments: {file_path: a.txt}, expect: next}
      - {tool: exec_command, arguments: {cmd: "git log --oneline | head -5 && sed -n 1,80p a.txt"}, expect: next}
      - {tool: submit_and_exit, arguments: {summary: Done.}, expect: next}
