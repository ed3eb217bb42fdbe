# Toolgate's own format. docs/policies.md explains each key.
policies:
  - name: guard-the-repository
    rules:
      - id: no-force-push
        tool: [bash, exec_command]
        when:
          - {param: "*", matches: {search: 'git\s+push\b.*\s(-f|--force)'}}
        action: deny
      - id: watch-the-web
        tool: "web_*"
        action: shadow
    message: "{tool_name} was stopped by {rule_id}. Ask a maintainer."
    tests:
      - {tool: bash, arguments: {command: git push origin main --force}, expect: deny}
      - {tool: bash, arguments: {command: git push origin main}, expect: allow}
