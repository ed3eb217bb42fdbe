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
      - id: no-publishing
        when: [{fact: commands, starts_with: [npm publish, cargo publish]}]
        action: deny
        message: Releases go through release-bot.
        except:
          - {agents: release-bot, note: It is the one that publishes.}
      - {id: no-dropping, tool: "drop_*", action: deny}
    tests:
      - {tool: Bash, arguments: {command: cd web && npm publish}, expect: deny}
      - {tool: Bash, arguments: {command: git status}, expect: allow}
  - name: tests-before-commit
    mask_results: true
    rules:
      - id: untested
        when:
          - {fact: commands, starts_with: git commit}
          - {after: {kind: write}, cleared_by: {when: [{fact: commands, starts_with: npm test}]}}
        action: deny
        message: Run the tests first.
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
        when: [{fact: writes, path_outside: [/srv/shop]}]
        action: deny
  - name: tracker
    applies_to: {surface: mcp}
    rules:
      - {id: everyday, tool: [search_tickets, add_comment], action: allow}
      - {id: trial, tool: close_ticket, action: shadow}
