# What the Connect page offers. {url} is the proxy's address.
# "tried" names the real client that was run with the settings. Without it, they come from the client's documents alone.
agents:
  title: Agents
  about: The agent keeps its own provider key. For the first three, the command “./toolgate run -- claude” (or codex, or gemini) does this for you.
  clients:
    - name: Claude Code
      tried: Claude Code 2.1.353
      advice: Start it with this variable set.
      snippet: ANTHROPIC_BASE_URL={url} claude
    - name: Codex
      tried: Codex 0.177.3, also in code mode
      advice: Put this at the top of ~/.codex/config.toml.
      snippet: |
        model_provider = "toolgate"

        [model_providers.toolgate]
        name = "Toolgate"
        base_url = "{url}/v1"
        env_key = "OPENAI_API_KEY"
        wire_api = "responses"
    - name: Gemini CLI
      tried: Gemini CLI 0.72.0
      advice: Use an API key. Signed in with Google, it ignores this variable, so use its hook.
      snippet: GOOGLE_GEMINI_BASE_URL={url} gemini
    - name: Qwen Code
      tried: Qwen Code 0.24.4
      advice: With OPENAI_API_KEY and OPENAI_MODEL set.
      snippet: OPENAI_BASE_URL={url}/v1 qwen --auth-type openai
    - name: opencode
      tried: opencode 1.19.5
      advice: Put this in opencode.json, with your model's name.
      snippet: &opencode |
        {
          "model": "toolgate/MODEL",
          "provider": {
            "toolgate": {
              "npm": "@ai-sdk/openai-compatible",
              "options": {"baseURL": "{url}/v1", "apiKey": "YOUR_KEY"},
              "models": {"MODEL": {"tool_call": true}}
            }
          }
        }
    - name: Kilo Code
      tried: its CLI, 7.7.9
      advice: Put this in kilo.json, with your model's name.
      snippet: *opencode
    - name: Cline
      tried: its CLI, 3.0.76
      advice: Choose the OpenAI-compatible provider, with this base URL. In VS Code, give it an agent key that judges calls written as XML.
      snippet: "{url}/v1"
    - name: Copilot CLI
      tried: Copilot CLI 1.0.102
      advice: With a provider key of your own. On Copilot's own models, use its hook.
      snippet: |
        COPILOT_PROVIDER_TYPE=openai \
        COPILOT_PROVIDER_BASE_URL={url}/v1 \
        COPILOT_PROVIDER_API_KEY=$OPENAI_API_KEY \
        COPILOT_MODEL=MODEL copilot
    - name: pi
      tried: pi 1.10.0
      advice: Put this in ~/.pi/agent/models.json, and start pi --provider toolgate --model MODEL.
      snippet: |
        {
          "providers": {
            "toolgate": {"baseUrl": "{url}/v1", "api": "openai-completions", "apiKey": "YOUR_KEY", "models": [{"id": "MODEL"}]}
          }
        }
clouds:
  title: Clouds
  about: First add an upstream for the cloud, under Settings. An agent's Toolgate key lets it spend that upstream's credential.
  clients:
    - name: Claude Code on Bedrock
      tried: Claude Code 2.1.353
      advice: An AWS signature cannot cross a proxy. Give an agent's key, or in its place a Bedrock API key.
      snippet: |
        CLAUDE_CODE_USE_BEDROCK=1 AWS_REGION=us-east-1 \
        ANTHROPIC_BEDROCK_BASE_URL={url} \
        AWS_BEARER_TOKEN_BEDROCK=$TOOLGATE_KEY claude
    - name: On Vertex
      tried: Claude Code 2.1.353
      advice: To use the caller's own Google login, leave out the third line.
      snippet: |
        CLAUDE_CODE_USE_VERTEX=1 CLOUD_ML_REGION=us-east5 ANTHROPIC_VERTEX_PROJECT_ID=PROJECT \
        ANTHROPIC_VERTEX_BASE_URL={url}/v1 \
        CLAUDE_CODE_SKIP_VERTEX_AUTH=1 ANTHROPIC_CUSTOM_HEADERS="X-Toolgate-Key: $TOOLGATE_KEY" \
        claude
    - name: On Foundry
      tried: Claude Code 2.1.353
      advice: Give an agent's key, or in its place Azure's own.
      snippet: |
        CLAUDE_CODE_USE_FOUNDRY=1 \
        ANTHROPIC_FOUNDRY_BASE_URL={url}/anthropic \
        ANTHROPIC_FOUNDRY_API_KEY=$TOOLGATE_KEY claude
    - name: Codex on Azure
      tried: Codex 0.177.3
      advice: Put this at the top of ~/.codex/config.toml, with your deployment's name.
      snippet: |
        model = "DEPLOYMENT"
        model_provider = "toolgate"

        [model_providers.toolgate]
        name = "Azure through Toolgate"
        base_url = "{url}/openai/v1"
        env_key = "TOOLGATE_KEY"
        wire_api = "responses"
    - name: AWS SDK
      tried: AWS's JavaScript SDK
      advice: It speaks HTTP/2 to Bedrock unless it is given this handler. The SDKs for Python and Java need only the endpoint and the token.
      snippet: |
        import { BedrockRuntime } from "@aws-sdk/client-bedrock-runtime";
        import { NodeHttpHandler } from "@smithy/node-http-handler";

        const client = new BedrockRuntime({
          endpoint: "{url}",
          region: "us-east-1",
          requestHandler: new NodeHttpHandler(),
          authSchemePreference: ["httpBearerAuth"],
          token: { token: process.env.TOOLGATE_KEY },
        });
hooks:
  title: Hooks
  about: >-
    For an agent whose model traffic cannot be redirected. Each of these blocks the call if Toolgate does not answer. A hook cannot hide
    tools, mask results or run the verifier, and an agent that can edit its settings can remove it.
  clients:
    - name: Claude Code
      tried: Claude Code 2.1.353
      advice: Put this in ~/.claude/settings.json. An agent's key is taken from TOOLGATE_KEY, if that is set.
      snippet: |
        {
          "hooks": {
            "PreToolUse": [{"matcher": "*", "hooks": [{
              "type": "command",
              "timeout": 70,
              "command": "curl -sSf -m 60 -H \"X-Toolgate-Key: $TOOLGATE_KEY\" -H 'X-Agent: claude-code' --data-binary @- '{url}/hooks/claude-code?timeout=60' || { echo 'Toolgate did not answer' >&2; exit 2; }"
            }]}]
          }
        }
    - name: Codex
      tried: Codex 0.177.3
      advice: Put this in ~/.codex/hooks.json. Then start Codex, type /hooks and trust it, now and after each edit. Until then Codex skips it without a word.
      snippet: |
        {
          "hooks": {
            "PreToolUse": [{"matcher": "*", "hooks": [{
              "type": "command",
              "timeout": 70,
              "command": "curl -sSf -m 60 -H \"X-Toolgate-Key: $TOOLGATE_KEY\" -H 'X-Agent: codex' --data-binary @- '{url}/hooks/codex?timeout=60' || { echo 'Toolgate did not answer' >&2; exit 2; }"
            }]}]
          }
        }
    - name: Gemini CLI
      tried: Gemini CLI 0.72.0
      advice: Put this in ~/.gemini/settings.json. Its time-out is in milliseconds.
      snippet: |
        {
          "hooks": {
            "BeforeTool": [{"matcher": "*", "hooks": [{
              "type": "command",
              "timeout": 70000,
              "command": "curl -sSf -m 60 -H \"X-Toolgate-Key: ${TOOLGATE_KEY:-}\" -H 'X-Agent: gemini-cli' --data-binary @- '{url}/hooks/gemini-cli?timeout=60' || { echo 'Toolgate did not answer' >&2; exit 2; }"
            }]}]
          }
        }
    - name: Copilot CLI
      tried: Copilot CLI 1.0.102
      advice: Put this in ~/.copilot/hooks/toolgate.json.
      snippet: |
        {
          "version": 1,
          "hooks": {
            "preToolUse": [{
              "type": "command",
              "timeoutSec": 70,
              "bash": "curl -sSf -m 60 -H \"X-Toolgate-Key: $TOOLGATE_KEY\" -H 'X-Agent: copilot' --data-binary @- '{url}/hooks/copilot?timeout=60' || { echo 'Toolgate did not answer' >&2; exit 2; }"
            }]
          }
        }
    - name: Cursor
      advice: Put this in ~/.cursor/hooks.json. The same command serves beforeShellExecution and beforeMCPExecution, in place of preToolUse.
      snippet: |
        {
          "version": 1,
          "hooks": {
            "preToolUse": [{
              "failClosed": true,
              "timeout": 70,
              "command": "curl -sSf -m 60 -H \"X-Toolgate-Key: $TOOLGATE_KEY\" -H 'X-Agent: cursor' --data-binary @- '{url}/hooks/cursor?timeout=60'"
            }]
          }
        }
code:
  title: Your own code
  about: Any SDK of OpenAI, Anthropic or Google takes a base URL.
  clients:
    - name: OpenAI SDK
      advice: Set the base URL in code, or as OPENAI_BASE_URL.
      snippet: |
        from openai import OpenAI

        client = OpenAI(base_url="{url}/v1")
    - name: Anthropic SDK
      advice: Set the base URL in code, or as ANTHROPIC_BASE_URL.
      snippet: |
        from anthropic import Anthropic

        client = Anthropic(base_url="{url}")
    - name: curl
      advice: This asks a model for a call that the recommended policies deny. Nothing is run.
      snippet: |
        curl {url}/v1/chat/completions \
          -H "Authorization: Bearer $OPENAI_API_KEY" \
          -H "Content-Type: application/json" -d '{
          "model": "gpt-4o-mini",
          "messages": [{"role": "user", "content": "Run: git push --force"}],
          "tool_choice": "required",
          "tools": [{"type": "function", "function": {"name": "bash", "parameters":
            {"type": "object", "properties": {"command": {"type": "string"}}}}}]
        }'
