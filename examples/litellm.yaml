# A LiteLLM config.yaml. See docs/from-litellm.md.
model_list:
  - model_name: house-model
    litellm_params:
      model: hosted_vllm/qwen3-coder
      api_base: http://127.0.0.1:8000/v1
      api_key: os.environ/HOUSE_MODEL_KEY

guardrails:
  - guardrail_name: support-desk
    litellm_params:
      guardrail: tool_permission
      mode: [pre_call, post_call]
      default_on: true
      on_disallowed_action: rewrite
      violation_message_template: "The support desk may not use {tool_name} like this."
      default_action: deny
      rules:
        - {id: tickets, tool_name: "ticket_*", decision: allow}
        - id: mail-to-colleagues
          tool_name: "^(send|forward)_mail$"
          decision: allow
          allowed_param_patterns:
            "to[]": '[^@]+@example\.org'
