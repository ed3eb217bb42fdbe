# Stay in the project
# Keeps file tools and the shell inside the folder that the agent works in, but for temporary files and its own notes.
# Earlier rules: file-path path paths listed-files move notebook glob patch-input patch dir-path workdir working-directory cwd
policies:
  - name: stay-in-project
    mode: shadow
    priority: 100
    on_block: retry
    rules:
      - id: outside-project
        when:
          - fact: paths
            # The working folder; temporary folders; each agent's plans, memory and long outputs, but not its settings.
            path_outside: [., /tmp, /var/tmp, /var/folders, ~/AppData/Local/Temp,
                           ~/.claude/plans, ~/.claude/projects/*/memory, ~/.claude/projects/*/*/tool-results,
                           ~/.codex/memories, ~/.gemini/tmp, ~/.qwen/tmp, ~/.copilot/session-state,
                           ~/.local/share/opencode/plans, ~/.local/share/opencode/tool-output]
        action: deny
        message: This call leaves the project, so it was not run. Work inside the project or in /tmp, with paths written out, or ask the user.
    tests:
      - {tool: Write, arguments: {file_path: /etc/motd, content: x}, expect: deny}
      - {tool: apply_patch, arguments: {input: "*** Begin Patch\n*** Delete File: ~/.profile\n*** End Patch"}, expect: deny}
      - {tool: Bash, arguments: {command: "echo x >> ~/.bashrc"}, expect: deny}
      - {tool: Read, arguments: {file_path: src/../README.md}, expect: next}
      - {tool: exec_command, arguments: {cmd: "npm test > /tmp/out.log", workdir: src}, expect: next}
