# No secret files
# Keeps agents out of .env files, private keys and the credentials of cloud tools, through file tools and the shell.
policies:
  - name: no-secret-files
    mode: shadow
    priority: 100
    on_block: retry
    rules:
      - id: read-secret-file
        when: [{fact: reads, secret_file: true}]
        action: deny
        message: This call would read secrets, so it was not run. Look at an example file such as .env.example, or ask the user.
      # An editing tool shows the lines around its change, and git has no copy of what it overwrites.
      - id: edit-secret-file
        kind: write
        when: [{fact: writes, secret_file: true}]
        action: deny
        message: This call would change a file of secrets, so it was not run. Tell the user what to put there.
    tests:
      - {tool: Read, arguments: {file_path: .env}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "cat ~/.ssh/id_ed25519"}, expect: deny}
      - {tool: edit, arguments: {filePath: .env.local}, expect: deny}
      - {tool: Read, arguments: {file_path: .env.example}, expect: next}
      - {tool: Bash, arguments: {command: "ssh -i ~/.ssh/id_ed25519 example.com uptime"}, expect: next}
