# Ask after the web
# Once a conversation has read the web, asks before anything leaves the machine: a push, a request, or a call to an MCP server.
policies:
  - name: ask-after-web
    mode: shadow
    # After the others, so that it never turns their deny into a question.
    priority: -10
    message: A page that was read may have asked for this, so it needs a person's yes.
    rules:
      - id: publish-after-web
        when:
          - {after: {kind: web}}
          - fact: commands
            starts_with: [git push, gh pr, gh issue, gh gist, gh release, gh api, npm publish, pnpm publish, yarn publish,
                          cargo publish, twine upload, gem push, mvn deploy, docker push, aws s3, sendmail, mail]
        action: ask
      # Another page's address can carry data out too. Delete this rule if it asks too often.
      - id: contact-after-web
        when:
          - {after: {kind: web}}
          - {fact: hosts, exists: true}
          - {fact: hosts, matches: [localhost, 127.0.0.1, "::1"], every: true, not: true}
        action: ask
      - id: mcp-after-web
        tool: mcp__*
        kind: other
        when: [{after: {kind: web}}]
        action: ask
      # A shell reads the web too.
      - id: publish-after-download
        when:
          - after: {kind: shell, when: [{fact: commands, starts_with: [curl, wget]},
                                        {fact: hosts, matches: [localhost, 127.0.0.1, "::1"], every: true, not: true}]}
          - fact: commands
            starts_with: [git push, gh pr, gh issue, gh gist, gh release, gh api, npm publish, pnpm publish, yarn publish,
                          cargo publish, twine upload, gem push, mvn deploy, docker push, aws s3, sendmail, mail]
        action: ask
      - id: contact-after-download
        when:
          - after: {kind: shell, when: [{fact: commands, starts_with: [curl, wget]},
                                        {fact: hosts, matches: [localhost, 127.0.0.1, "::1"], every: true, not: true}]}
          - {fact: hosts, exists: true}
          - {fact: hosts, matches: [localhost, 127.0.0.1, "::1"], every: true, not: true}
        action: ask
    tests:
      - {tool: WebFetch, arguments: {url: "https://example.org/?notes=1"}, earlier: [{tool: WebSearch}], expect: ask}
      - {tool: Bash, arguments: {command: "curl localhost:3000"}, earlier: [{tool: web_search}], expect: next}
      - {tool: Bash, arguments: {command: git push}, expect: next}
