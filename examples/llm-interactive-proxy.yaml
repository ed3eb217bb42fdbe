# Access policies of llm-interactive-proxy. See docs/from-llm-interactive-proxy.md.
session:
  tool_call_reactor:
    enabled: true
    access_policies:
      - name: reviewers-only-look
        priority: 20
        model_pattern: ".*"
        agent_pattern: "^review-"
        default_policy: deny
        allowed_patterns: ["^(view|grep)_", "^exec$", "^attempt_completion$"]
        block_message: Reviewers look, and change nothing.
      - name: keep-the-data
        model_pattern: ".*"
        default_policy: allow
        allowed_patterns: ["^purge_cache$"]
        blocked_patterns: ["^purge_", "^truncate_"]
