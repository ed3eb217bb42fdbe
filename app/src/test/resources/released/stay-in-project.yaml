# Stay in the project
# Keeps file tools, patches and a shell's working folder inside one folder. It does not read paths in a shell command.
policies:
  - name: stay-in-project
    mode: shadow
    rules:
      - id: file-path
        tool: [Read, Write, Edit, MultiEdit, replace, search_replace, "*_file"]
        # Put your project's folder here, as the agent's machine spells it. The other rules refer to it.
        when: [{param: file_path, path_outside: &roots [/home/me/project]}]
        action: deny
      - id: path
        tool: [Glob, Grep, "*_file", "*_files", "*directory*", "*get_file_info", apply_patch, apply_diff, insert_content,
               search_and_replace, list_code_definition_names, view_image, editor, "str_replace_*"]
        when: [{param: path, path_outside: *roots}]
        action: deny
      - id: paths
        tool: ["*read_multiple_files", read_many_files]
        when: [{param: "*", path_outside: *roots}]
        action: deny
      - id: listed-files
        tool: [read_file, read_files]
        when: [{param: "files[].path", path_outside: *roots}]
        action: deny
      - id: move
        tool: "*move_file"
        when: [{param: "*", path_outside: *roots}]
        action: deny
      - id: notebook
        tool: NotebookEdit
        when: [{param: notebook_path, path_outside: *roots}]
        action: deny
      - id: glob
        tool: Glob
        when: [{param: pattern, path_outside: *roots}]
        action: deny
      - id: patch-input
        tool: apply_patch
        when: [{param: input, path_outside: *roots}]
        action: deny
      - id: patch
        tool: apply_patch
        when: [{param: patch, path_outside: *roots}]
        action: deny
      - id: dir-path
        tool: [list_directory, list_dir, glob, grep_search, search_file_content, run_shell_command]
        when: [{param: dir_path, path_outside: *roots}]
        action: deny
      - id: workdir
        tool: [exec_command, shell, shell_command]
        when: [{param: workdir, path_outside: *roots}]
        action: deny
      - id: working-directory
        tool: local_shell
        when: [{param: working_directory, path_outside: *roots}]
        action: deny
      - id: cwd
        tool: execute_command
        when: [{param: cwd, path_outside: *roots}]
        action: deny
    tests:
      - {tool: Write, arguments: {file_path: ../elsewhere/notes.md, content: x}, expect: deny}
      - {tool: apply_patch, arguments: {input: "*** Begin Patch\n*** Delete File: ../elsewhere/a.txt\n*** End Patch"}, expect: deny}
      - {tool: apply_patch, arguments: {type: delete_file, path: ../elsewhere/a.txt}, expect: deny}
      - {tool: exec_command, arguments: {cmd: ls, workdir: ../elsewhere}, expect: deny}
      - {tool: list_directory, arguments: {dir_path: src/../../elsewhere}, expect: deny}
      - {tool: write_to_file, arguments: {path: ../elsewhere/a.txt, content: x}, expect: deny}
      - {tool: mcp__files__move_file, arguments: {source: a.txt, destination: ../elsewhere/a.txt}, expect: deny}
      - {tool: read_multiple_files, arguments: {paths: [a.txt, ../elsewhere/a.txt]}, expect: deny}
      - {tool: Read, arguments: {file_path: src/../README.md}, expect: allow}
      - {tool: Glob, arguments: {pattern: "**/*.java"}, expect: allow}
      - {tool: exec_command, arguments: {cmd: ls, workdir: src}, expect: allow}
