# All that Toolgate knows of clients and their tools. Names are matched in any case.

# The lists were read from these versions. Tools that none of them sent are from older versions, the providers' own
# tools, and the extensions for VS Code.
#   user_agent  a regex for the start of its User-Agent
#   xml         it writes calls as XML when it declares no tools
#   calls       how it spells a command, a read and a write; $ is the command or the path
#   needs       the tool without which it cannot work at all
clients:
  - name: Claude Code # 2.1.353
    user_agent: claude-(cli|code)/
    calls: {shell: {Bash: {command: $}}, read: {Read: {file_path: $}}, write: {Write: {file_path: $}}}
  - name: Codex # 0.177.3
    user_agent: codex[\w-]*/
    calls: {shell: {exec_command: {cmd: $}}, write: {apply_patch: {input: "*** Begin Patch\n*** Add File: $\n*** End Patch"}}}
    needs: {tool: exec, type: custom}
  - name: Gemini CLI # 0.72.0
    user_agent: GeminiCLI
    calls: {shell: {run_shell_command: {command: $}}, read: {read_file: {file_path: $}}, write: {write_file: {file_path: $}}}
  - name: Qwen Code # 0.24.4
    user_agent: QwenCode/
    calls: {shell: {run_shell_command: {command: $}}, read: {read_file: {file_path: $}}, write: {write_file: {file_path: $}}}
  - name: opencode # 1.19.5
    user_agent: opencode/
    calls: {shell: {bash: {command: $}}, read: {read: {filePath: $}}, write: {write: {filePath: $}}}
  - name: Kilo Code # 7.7.9
    user_agent: Kilo-?Code
    xml: kilo
    calls: {shell: {bash: {command: $}}, read: {read: {filePath: $}}, write: {write: {filePath: $}}}
  - name: Cline # 3.0.76, which does not name itself
    user_agent: Cline
    xml: cline
    calls: {shell: {run_commands: {commands: [$]}}, read: {read_files: {files: [{path: $}]}}, write: {editor: {path: $}}}
    needs: {tool: attempt_completion, type: function}
  - name: Copilot CLI # 1.0.102, which does not name itself
    user_agent: (GitHub)?Copilot
    calls: {shell: {bash: {command: $}}, read: {view: {path: $}}, write: {create: {path: $}}}
  - name: pi # 1.10.0
    user_agent: pi/
    calls: {shell: {bash: {command: $}}, read: {read: {path: $}}, write: {write: {path: $}}}
  - name: Roo Code
    user_agent: Roo-?Code
    xml: roo-code roocode
    calls: {shell: {execute_command: {command: $}}, read: {read_file: {path: $}}, write: {write_to_file: {path: $}}}

# How clients state their working folder, before the model's first reply.
folder_notes:
  - '(?im)^[ \t*-]*(?:\d\. )?(?:primary |current )?(?:working|workspace) directory: *(.+)$' # Claude Code, Cline, Copilot, opencode, Kilo, Roo
  - '<cwd>\s*([^<\n]+)\s*</cwd>' # Codex, pi
  - '\*\*Workspace Directories:\*\*\n *- (.+)' # Gemini CLI
  - "(?m)^I'm currently working in the directory: (.+)$" # Qwen Code

# Where a client quotes a project's files: from the first text to the last of the second, or else to the end of the message.
quoted_files:
  - ["Codebase and user instructions are shown"] # Claude Code
  - ["\nContents of "]
  - ["# AGENTS.md instructions", "</INSTRUCTIONS>"] # Codex
  - ["<user_instructions>", "</user_instructions>"]
  - ["--- Context from:", "--- End of Context from:"] # Gemini CLI, Qwen Code
  - ["Instructions from: "] # opencode, Kilo Code
  - ["\n# Rules\n## "] # Cline
  - ["USER'S CUSTOM INSTRUCTIONS"] # Cline and Roo Code in VS Code
  - ["<custom_instruction>", "</custom_instruction>"] # Copilot CLI
  - ["<project_context>", "</project_context>"] # pi
  - ["<file_content ", "</file_content>"]

# What a client adds to the user's first message: from the first text to the last of the second.
preambles:
  - ["<system-reminder>", "</system-reminder>"] # Claude Code, Qwen Code
  - ["# AGENTS.md instructions", "</INSTRUCTIONS>"] # Codex
  - ["<environment_context>", "</environment_context>"]
  - ["<session_context>", "</session_context>"] # Gemini CLI
  - ["<environment_details>", "</environment_details>"] # Kilo Code, Cline
  - ["<current_datetime>", "</current_datetime>"] # Copilot CLI

# Each client's before-tool hook, by its name in /hooks/NAME.
#   events   those that come before a call; Copilot names none, unless it is set up with Claude Code's
#   denial   the answer that it obeys, with $ for the reason. Codex runs the call if an answer has a key that it does not know
hooks:
  claude-code:
    client: Claude Code
    events: PreToolUse
    denial: {hookSpecificOutput: {hookEventName: PreToolUse, permissionDecision: deny, permissionDecisionReason: $}}
  codex:
    client: Codex
    events: PreToolUse
    denial: {hookSpecificOutput: {hookEventName: PreToolUse, permissionDecision: deny, permissionDecisionReason: $}}
  gemini-cli: {client: Gemini CLI, events: BeforeTool, denial: {decision: deny, reason: $}}
  copilot: {client: Copilot CLI, events: preToolUse PreToolUse, denial: {permissionDecision: deny, permissionDecisionReason: $}}
  cursor:
    client: Cursor
    events: preToolUse beforeShellExecution beforeMCPExecution
    shell: Shell # beforeShellExecution names no tool
    denial: {permission: deny, agent_message: $, user_message: $}

# Claude Code's subagents send their parent's session id, and so need no row.
headers:
  session: X-Session-Id x-claude-code-session-id session-id session_id
  thread: thread-id # Codex
  parent: x-parent-session-id x-codex-parent-thread-id # opencode and Kilo Code, Codex

# The params that facts are guessed from, for a tool that is not listed.
guesses:
  commands: command cmd commands script command_line commandLine shell_command
  paths: >-
    path paths file_path filePath filepath file files filename file_name target_file target_path notebook_path dir_path
    directory dir folder source_path destination destination_path dest absolute_path relative_path
  patches: patch patchText diff
  urls: url urls uri href endpoint
  folder: cwd workdir working_directory working_dir

# tools     names, separated by spaces
# needs     one of these params must be there if any is, or it is another tool of that name
# commands, reads, writes, urls      the params that hold each fact
# lists     paths whose names are seen, but not their content;  removes  paths that go, with all inside them
# patches   texts that name the files that they change;  prose  texts with URLs in them;  folder  where a command runs
# dialect   powershell, or typed for text that is typed into a running program
# views     a param and its value with which a writing tool only reads
# labels    params that describe a call and change nothing of what it does
# carries   script, or the params with the name, the arguments and the server of the call inside
# mcp       a tool of MCP's file server, also under a client's prefix
# xml       it is also written as XML; every: all those clients have it
tools:
  - {tools: Bash, kind: shell, commands: command, folder: workdir, labels: description timeout initial_wait}
  - {tools: PowerShell, kind: shell, commands: command, dialect: powershell, labels: description timeout}
  - {tools: Monitor, kind: shell, commands: command, urls: ws.url, folder: directory, labels: description}
  - {tools: exec_command, kind: shell, commands: cmd, folder: workdir, labels: justification yield_time_ms max_output_tokens}
  - {tools: shell shell_command local_shell container.exec, kind: shell, commands: command commands, folder: workdir working_directory cwd, labels: justification timeout timeout_ms}
  - {tools: run_shell_command, kind: shell, commands: command, folder: dir_path directory, labels: description timeout}
  - {tools: run_commands, kind: shell, commands: commands command}
  - {tools: background_process, kind: shell, commands: command, folder: workdir, labels: description}
  - {tools: execute_command, kind: shell, commands: command, folder: cwd, labels: requires_approval task_progress, xml: every}
  - {tools: run_terminal_cmd run_in_terminal, kind: shell, commands: command, labels: explanation}
  - {tools: write_stdin, kind: shell, commands: chars, dialect: typed, labels: yield_time_ms max_output_tokens}
  - {tools: write_bash write_powershell, kind: shell, commands: input, dialect: typed}

  - {tools: Read, kind: read, needs: &file file_path filePath path, reads: *file}
  - {tools: read_file, kind: read, reads: 'file_path path absolute_path target_file files[] args.file.path', mcp: true, xml: every}
  - {tools: read_files, kind: read, reads: 'files[] file_paths[] paths[] path'}
  - {tools: read_many_files, kind: read, reads: 'paths[] include[]'}
  - {tools: view view_image, kind: read, needs: path, reads: path}
  - {tools: zoom_image lsp NotebookRead, kind: read, reads: file_path filePath notebook_path}
  - {tools: Grep rg grep_search search_file_content grep_files, kind: read, reads: 'path paths[] dir_path glob include include_pattern'}
  - {tools: Glob, kind: read, lists: 'path paths[] dir_path pattern'}
  - {tools: find, kind: read, needs: pattern, lists: path pattern}
  - {tools: ls list_dir, kind: read, lists: path dir_path}
  - {tools: list_files, kind: read, lists: path, xml: every}
  - {tools: search_files, kind: read, reads: path file_pattern, mcp: true, xml: every}
  - {tools: list_code_definition_names codebase_search, kind: read, reads: path, xml: true}
  - {tools: search_codebase semantic_code_search read_mcp_resource list_mcp_resources list_mcp_resource_templates ReadMcpResourceTool ListMcpResourcesTool, kind: read}
  - {tools: access_mcp_resource, kind: read, xml: every}
  - {tools: read_text_file read_media_file read_multiple_files, kind: read, reads: 'path paths[]', mcp: true}
  - {tools: list_directory list_directory_with_sizes directory_tree get_file_info list_allowed_directories, kind: read, lists: path dir_path, mcp: true}

  - {tools: Write Edit MultiEdit, kind: write, needs: *file, writes: *file}
  - {tools: NotebookEdit notebook_edit, kind: write, writes: notebook_path}
  - {tools: write_file, kind: write, writes: file_path path, mcp: true}
  - {tools: replace, kind: write, needs: file_path, writes: file_path, labels: instruction}
  - {tools: create, kind: write, needs: path, writes: path}
  - {tools: editor str_replace_editor str_replace_based_edit_tool str_replace insert, kind: write, needs: path, writes: path, views: {command: view}}
  - {tools: apply_patch, kind: write, patches: input patchText patch command, writes: path operation.path, xml: true} # command in Codex's hook
  - {tools: write_to_file, kind: write, writes: path, labels: task_progress, xml: every}
  - {tools: replace_in_file apply_diff insert_content search_and_replace search_replace new_rule generate_image, kind: write, writes: path file_path args.file.path, labels: task_progress, xml: true}
  - {tools: edit_file, kind: write, writes: path target_file file_path, mcp: true, xml: true}
  - {tools: Delete, kind: write, needs: path file_path, removes: path file_path} # Cursor's hook
  - {tools: delete_file, kind: write, removes: path target_file, xml: true}
  - {tools: create_directory, kind: write, writes: path, mcp: true}
  - {tools: move_file, kind: write, reads: source, removes: source, writes: destination, mcp: true}
  - {tools: EnterWorktree ExitWorktree enter_worktree exit_worktree, kind: write, writes: path}
  - {tools: save_memory, kind: write}

  - {tools: WebFetch, kind: web, urls: url}
  - {tools: web_fetch, kind: web, urls: url, prose: prompt, xml: true}
  - {tools: fetch_web_content, kind: web, urls: 'requests[].url url'}
  - {tools: browser_action, kind: web, urls: url, xml: true}
  - {tools: web_search, kind: web, urls: url, xml: true}
  - {tools: WebSearch google_web_search web_search_preview googleSearch google_search urlContext url_context codesearch, kind: web}

  - {tools: Agent Task, kind: agent, needs: prompt, labels: description command}
  - {tools: SendMessage send_message, kind: agent, needs: to target task_id, labels: summary}
  - {tools: new_task, kind: agent, xml: every}
  - tools: >-
      Workflow ScheduleWakeup CronCreate CronDelete TaskStop spawn_agent close_agent resume_agent send_input followup_task
      interrupt_agent invoke_agent write_agent ux_verifier team_spawn_teammate team_shutdown_teammate team_run_task team_cancel_run
      team_send_message team_broadcast team_cleanup board_post cron_create cron_delete schedule_wakeup cancel_wakeup loop_wakeup task_stop
    kind: agent
    labels: description script

  - {tools: exec, kind: plan, needs: input, carries: {script: input}}
  - {tools: codemode, kind: plan, carries: {script: code}}
  - {tools: tool_call, kind: plan, carries: {name: name, arguments: arguments}}
  - {tools: use_mcp_tool, kind: plan, carries: {name: tool_name, arguments: arguments, server: server_name}, xml: every}
  - {tools: attempt_completion, kind: plan, commands: command, xml: every}
  - {tools: ask_followup_question, kind: plan, xml: every}
  - {tools: plan_mode_respond act_mode_respond switch_mode fetch_instructions load_mcp_documentation update_todo_list run_slash_command condense summarize_task report_bug use_skill, kind: plan, labels: command, xml: true}
  # Copilot's own database of the session.
  - {tools: sql session_store_sql, kind: plan, needs: description}
  - tools: >-
      ToolSearch DeferredToolPlaceholder Skill TodoWrite TodoRead TaskCreate TaskGet TaskList TaskUpdate TaskOutput AskUserQuestion
      EnterPlanMode ExitPlanMode ListAgents CronList ReportFindings BashOutput KillShell update_plan tool_search wait wait_agent sleep
      clock__curr_time request_user_input request_user_input_async send_message_to_user_async list_agent_models list_agents create_goal
      get_goal update_goal goal update_topic write_todos todo_write enter_plan_mode exit_plan_mode activate_skill ask_user
      ask_user_question question list_background_processes read_background_output read_bash stop_bash list_bash read_agent report_intent
      task_complete fetch_copilot_cli_documentation board_read cron_list kilo_local_recall link_pr record_artifact report_findings
      ask_question submit_and_exit team_status team_task team_list_runs team_await_runs team_read_mailbox team_mission_log
      team_create_outcome team_attach_outcome_fragment team_review_outcome_fragment team_finalize_outcome team_list_outcomes
    kind: plan
