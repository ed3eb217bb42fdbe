upstreams:
  - {name: openai, api: openai, base_url: "{url}/v1"}
  - {name: anthropic, api: anthropic, base_url: "{url}"}
  - {name: gemini, api: gemini, base_url: "{url}"}
mcp_servers:
  - {name: tracker, url: "{url}/mcp", rate_limit: {calls: 120, per: 1m}}
defaults: {ask_timeout_seconds: 20}
verifier: {model: "openai:scripted-critic", frequency: 4}
policies:
  - name: careful-shell
    rules:
      - id: no-destruction
        tool: [Bash, exec_command]
        when: [{param: "*", dangerous_command: true}]
        action: deny
      - id: no-publishing
        tool: Bash
        when: [{param: command, contains: publish}]
        action: deny
      - {id: no-dropping, tool: "drop_*", action: deny}
    tests:
      - {tool: Bash, arguments: {command: git reset --hard}, expect: deny}
      - {tool: Bash, arguments: {command: git status}, expect: allow}
  - name: releases
    rules:
      - id: production-needs-a-yes
        tool: deploy
        when: [{param: environment, equals: production}]
        action: ask
  - name: stay-in-the-shop
    mode: shadow
    rules:
      - id: outside
        tool: [Write, Edit]
        when: [{param: file_path, path_outside: [/srv/shop]}]
        action: deny
  - name: tracker
    applies_to: {surface: mcp}
    rules:
      - id: no-secrets
        tool: "*"
        when: [{param: "*", sensitive: true}]
        action: deny
      - {id: everyday, tool: [search_tickets, add_comment], action: allow}
      - {id: trial, tool: close_ticket, action: shadow}
