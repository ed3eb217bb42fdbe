# No destructive commands
# Stops commands that lose work or data: a hard reset, a force push, rm -rf, a database reset, terraform destroy.
# Earlier rules: command cmd commands typed-into-a-shell
policies:
  - name: no-destructive-commands
    mode: shadow
    priority: 100
    on_block: retry
    rules:
      - id: destructive
        when:
          - fact: commands
            dangerous_command: all
            # Temporary folders, and what a build makes again.
            except_in: [/tmp, /var/tmp, /var/folders, $TMPDIR, ~/AppData/Local/Temp, tmp, .tmp,
                        node_modules, dist, build, target, coverage, htmlcov, test-results, playwright-report, DerivedData,
                        .next, .nuxt, .svelte-kit, .astro, .turbo, .vite, .parcel-cache, .cache, .gradle, .venv, .tox,
                        __pycache__, .pytest_cache, .mypy_cache, .ruff_cache, "*.egg-info", "*.pyc", .DS_Store]
        action: deny
        message: >-
          This command could destroy work or data, so it was not run. Use a form that can be undone, such as git stash
          or a move to /tmp, or ask the user to run it.
    # next: this policy lets the call by, whatever the others and the defaults then say.
    tests:
      - {tool: Bash, arguments: {command: "cd app && git reset --hard HEAD~3"}, expect: deny}
      - {tool: exec_command, arguments: {cmd: "sudo rm -r -f /var/lib"}, expect: deny}
      - {tool: run_commands, arguments: {commands: [ls, "npx prisma migrate reset"]}, expect: deny}
      - {tool: PowerShell, arguments: {command: "Remove-Item -Recurse src"}, expect: deny}
      - {tool: Bash, arguments: {command: "rm -rf node_modules /tmp/scratch"}, expect: next}
      - {tool: exec_command, arguments: {cmd: "grep -r 'rm -rf' docs"}, expect: next}
