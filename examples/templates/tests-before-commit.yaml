# Tests before a commit
# Stops a commit while a file has been edited and no test has been run since. It does not know whether they passed.
policies:
  - name: tests-before-commit
    mode: shadow
    priority: 100
    on_block: retry
    rules:
      - id: untested-commit
        when:
          - {fact: commands, starts_with: git commit}
          - after: {kind: write}
            cleared_by:
              when:
                - fact: commands
                  starts_with: [npm test, npm t, npm run test, pnpm test, pnpm run test, yarn test, bun test, deno test, node --test,
                                jest, vitest, mocha, playwright test, pytest, python -m pytest, python3 -m pytest,
                                python -m unittest, python3 -m unittest, tox, nox, go test, cargo test, cargo nextest,
                                mvn test, mvn verify, mvn clean test, mvn clean verify, mvnw test, mvnw verify,
                                gradle test, gradle check, gradlew test, gradlew check, dotnet test, rspec, rails test, rake test,
                                phpunit, mix test, swift test, ctest, make test, make check, just test]
        action: deny
        message: Files have changed since the tests last ran. Run them first, in a call of their own.
    tests:
      - {tool: Bash, arguments: {command: git commit -am x}, earlier: [{tool: Edit, arguments: {file_path: a.ts}}], expect: deny}
      - tool: exec_command
        arguments: {cmd: git add . && git commit -m x}
        earlier: [{tool: Write, arguments: {file_path: a.py}}, {tool: exec_command, arguments: {cmd: "cd app && uv run pytest -q"}}]
        expect: next
      - tool: Bash
        arguments: {command: git commit -am x}
        earlier: [{tool: Edit, arguments: {file_path: A.java}}, {tool: Bash, arguments: {command: "CI=1 ./mvnw -B -q verify | tail"}}]
        expect: next
      - {tool: Bash, arguments: {command: git commit -am x}, expect: next}
