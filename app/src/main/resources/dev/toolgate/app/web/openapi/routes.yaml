# Laid over what springdoc reads from the controllers. A route needs no entry here: without one, its summary is
# made from its method's name, and a body that it reads raw is an object.
info:
  title: Toolgate admin API
  description: All that the dashboard can do. docs/api.md explains the routes and the document.
  version: '1'
security:
  - adminKey: []

paths:
  /api/import:
    post:
      summary: Import a document, all or nothing
      requestBody: {$ref: '#/components/requestBodies/Document'}
      parameters: [{$ref: '#/components/parameters/ImportOptions'}]
  /api/schema:
    get:
      summary: Read the JSON Schema of the document
      responses: {'200': {content: {application/schema+json: {schema: {type: object}}}}}
  /api/export:
    get:
      summary: Export the document, without provider keys
      responses: {'200': {content: {application/yaml: {schema: {type: string}}}}}
  /policies:
    post: {summary: Add a rule in ShieldAgent's JSON}
  /api/evaluate:
    post:
      summary: Judge one call, and record nothing
      requestBody: {$ref: '#/components/requestBodies/Call'}
  /api/policies:
    get:
      summary: List the policies, in the order in which they are tried
    post:
      summary: Create a policy
      requestBody: {$ref: '#/components/requestBodies/Policy'}
  /api/policies/warnings:
    get: {summary: List the warnings about the policies}
  /api/policies/{id}:
    get: {summary: Read a policy}
    put:
      summary: Overwrite a policy, unless it has changed since that version
      requestBody: {$ref: '#/components/requestBodies/Policy'}
    delete: {summary: Delete a policy}
  /api/policies/{id}/mode/{mode}:
    put:
      summary: Switch a policy to enforce, shadow or off
  /api/conversations:
    get: {summary: 'List the conversations, newest first'}
  /api/protection:
    get: {summary: Say what the policies decide on each common risk}
    post: {summary: Add the recommended policies where they are missing and enforce them}
  /api/templates:
    get: {summary: List the policy templates}
  /api/templates/{name}:
    post: {summary: Add a template as a policy in shadow mode}
  /api/history:
    get:
      summary: List the revisions, newest first
  /api/history/{revision}:
    get:
      summary: Read a revision, with its document and diff
  /api/history/{revision}/rollback:
    post: {summary: Restore a revision as a new one}
  /api/replay:
    post:
      summary: Replay recorded calls against draft policies
      requestBody: {$ref: '#/components/requestBodies/Document'}
      parameters: [{$ref: '#/components/parameters/EventFilters'}]
      responses:
        '202':
          description: Still running
          content: {application/json: {schema: {$ref: '#/components/schemas/ReplayReport'}}}
  /api/replay/{id}:
    get: {summary: Read a replay's progress}
    delete: {summary: Cancel a replay}
  /api/shadow:
    get: {summary: List what shadow policies and rules would have blocked}
  /api/shadow/{id}/enforce:
    post:
      summary: Enforce a shadow policy, or one shadow rule
  /api/shadow/allow-list:
    get: {summary: Draft a policy that covers an agent's traffic}
  /api/upstreams:
    get: {summary: List the upstreams}
    post:
      summary: Create an upstream, or overwrite the one of that name
      requestBody: {$ref: '#/components/requestBodies/Upstream'}
  /api/upstreams/{name}/test:
    post: {summary: Ask the provider for a list and give its answer}
  /api/upstreams/{name}:
    get: {summary: Read an upstream}
    delete: {summary: Delete an upstream}
  /api/mcp-servers:
    get: {summary: List the MCP servers}
    post:
      summary: Create an MCP server, or overwrite the one of that name
      requestBody: {$ref: '#/components/requestBodies/McpServer'}
  /api/mcp-servers/{name}:
    get: {summary: Read an MCP server}
    delete: {summary: Delete an MCP server}
  /api/mcp-servers/{name}/check:
    post: {summary: Connect to a server and list its tools}
  /api/mcp-servers/{name}/tools:
    get:
      summary: List a server's tools, with their flags
  /api/mcp-servers/{name}/pins/{fingerprint}:
    put: {summary: Accept one form of a tool}
  /api/mcp-servers/{name}/rule:
    put:
      summary: Save a rule to allow, shadow or deny a tool
  /api/agents:
    get: {summary: List the agents}
    post:
      summary: Create an agent, and show its key this once
      requestBody: {$ref: '#/components/requestBodies/Agent'}
  /api/agents/{id}:
    get: {summary: Read an agent}
    patch:
      summary: Change an agent
      requestBody: {$ref: '#/components/requestBodies/Agent'}
    put:
      summary: The same as PATCH
      requestBody: {$ref: '#/components/requestBodies/Agent'}
    delete: {summary: Delete an agent}
  /api/agents/{id}/keys:
    post:
      summary: Add a key, and show it this once
  /api/agents/{id}/keys/{keyId}:
    delete: {summary: Revoke an agent's key}
  /api/tenants:
    get: {summary: List the tenants}
    post:
      summary: Create a tenant
      requestBody: {$ref: '#/components/requestBodies/Tenant'}
  /api/tenants/{name}:
    get: {summary: Read a tenant}
    patch:
      summary: Change a tenant
      requestBody: {$ref: '#/components/requestBodies/Tenant'}
    put:
      summary: The same as PATCH
      requestBody: {$ref: '#/components/requestBodies/Tenant'}
    delete: {summary: Delete a tenant}
  /api/overview:
    get:
      summary: Sum up the calls of a time
      parameters: [{$ref: '#/components/parameters/TimeRange'}]
  /api/tools:
    get:
      summary: List the tools that have been seen
      parameters: [{$ref: '#/components/parameters/ToolSearch'}]
  /api/events:
    get:
      summary: List the recorded calls, newest first
      parameters: [{$ref: '#/components/parameters/EventFilters'}, {$ref: '#/components/parameters/Tenant'}]
  /api/events/groups:
    get:
      summary: List the largest groups of like calls
      parameters: [{$ref: '#/components/parameters/EventFilters'}, {$ref: '#/components/parameters/Tenant'}]
  /api/events/export:
    get:
      summary: Stream the matching calls as jsonl or csv
      parameters: [{$ref: '#/components/parameters/EventFilters'}, {$ref: '#/components/parameters/Tenant'}]
      responses: {'200': {content: {application/x-ndjson: {schema: {type: string}}, text/csv: {schema: {type: string}}}}}
  /api/events/timeline:
    get: {summary: List a conversation's calls and verifications}
  /api/events/{id}:
    get: {summary: Read a recorded call}
  /api/events/{id}/why:
    get: {summary: Explain a call under the revision that decided it}
  /api/events/{id}/mark:
    put: {summary: Mark a call as rightly blocked or a false alarm}
    delete: {summary: Take a call's mark away}
  /api/events/{id}/draft:
    get: {summary: Draft a rule to allow or deny this call}
  /api/events/{id}/test:
    post: {summary: Keep a call as a saved test}
  /api/approvals:
    get: {summary: List the calls that wait for an operator}
  /api/approvals/{id}/{verb}:
    post:
      summary: Decide a call, with the verb approve or deny
  /api/approvals/webhook:
    get: {summary: Read the webhook's state}
    put: {summary: Set the webhook}
    delete: {summary: Remove the webhook}
  /api/approvals/webhook/test:
    post: {summary: Send the webhook a test message}
  /api/verifications:
    get:
      summary: List the verifications, newest first
      parameters: [{$ref: '#/components/parameters/VerificationFilters'}, {$ref: '#/components/parameters/TimeRange'}]
  /api/verifications/summary:
    get:
      summary: Sum up the verifications of a time
      parameters: [{$ref: '#/components/parameters/VerificationFilters'}, {$ref: '#/components/parameters/TimeRange'}]
  /api/verifications/{id}:
    get:
      summary: Read a verification, with its texts
  /api/verifications/{id}/helpful/{helpful}:
    put: {summary: Mark a verification as helpful or not}
  /api/verifications/{id}/helpful:
    delete: {summary: Take a verification's mark away}
  /api/verifier/state:
    get:
      summary: Read the verifier's model, prompt versions and breaker
  /api/verifier/settings:
    get: {summary: Read the verifier's settings}
    put:
      summary: Overwrite the verifier's settings
      requestBody: {$ref: '#/components/requestBodies/Verifier'}
  /api/verifier/prompts/{name}:
    get:
      summary: Read the published prompt, verifier or steering
    put:
      summary: Publish a prompt
      requestBody: {$ref: '#/components/requestBodies/Text'}
  /api/verifier/prompts/{name}/preview:
    post:
      summary: Fill in a draft prompt, and store nothing
      requestBody: {$ref: '#/components/requestBodies/Text'}
  /api/verifier/prompts/{name}/versions:
    get:
      summary: List a prompt's versions, newest first
  /api/verifier/prompts/{name}/versions/{version}:
    get: {summary: Read a version of a prompt}
  /api/verifier/prompts/{name}/versions/{version}/download:
    get:
      summary: Download a version of a prompt
      responses: {'200': {content: {text/markdown: {schema: {type: string}}}}}
  /api/verifier/prompts/{name}/versions/{version}/rollback:
    post: {summary: Publish a version's text again}
  /api/verifier/trials:
    post: {summary: Compare a draft prompt's verdicts with the published one's}
    delete: {summary: Cancel the trial on the cases that is under way}
  /api/verifier/cases:
    get: {summary: List the cases, newest first}
    post: {summary: Keep a turn with the verdict that it deserves}
  /api/verifier/cases/{id}:
    delete: {summary: Delete a case}
  /api/verifier/cases/starter:
    post: {summary: Add the starter set of model-labelled cases}
  /api/verifier/cases/export:
    get:
      summary: Export the cases as JSON Lines
      responses: {'200': {content: {application/jsonl: {schema: {type: string}}}}}
  /api/verifier/cases/import:
    post:
      summary: Import cases from JSON Lines
      requestBody: {$ref: '#/components/requestBodies/Text'}
  /api/verifier/candidate:
    get: {summary: Read the draft on live traffic, with the turns on which it disagrees}
    put: {summary: Run a draft in shadow on a share of the due turns}
    delete: {summary: Stop the draft on live traffic}
  /api/verifier/notes:
    get: {summary: List the notes that wait}
    put:
      summary: Leave a note for a conversation's next turn
      requestBody: {$ref: '#/components/requestBodies/Text'}
  /api/verifier/notes/{id}:
    delete: {summary: Withdraw a note}
  /api/operators:
    get: {summary: List the operators}
    post:
      summary: Add an operator, and show a temporary password this once
      requestBody: {$ref: '#/components/requestBodies/NameAndRole'}
  /api/operators/{name}:
    get: {summary: Read an operator}
    patch:
      summary: Change an operator's role
      requestBody: {$ref: '#/components/requestBodies/Role'}
    put:
      summary: The same as PATCH
      requestBody: {$ref: '#/components/requestBodies/Role'}
    delete: {summary: Remove an operator}
  /api/operators/{name}/reset-password:
    post: {summary: Give an operator a temporary password}
  /api/operators/{name}/password:
    put:
      summary: Change an operator's password
      requestBody: {$ref: '#/components/requestBodies/Passwords'}
  /api/admin-keys:
    get: {summary: List the admin keys}
    post:
      summary: Make an admin key, and show it this once
      requestBody: {$ref: '#/components/requestBodies/NameAndRole'}
  /api/admin-keys/{id}:
    delete: {summary: Revoke an admin key}
  /api/audit:
    get:
      summary: List the audit log, newest first
      parameters: [{$ref: '#/components/parameters/AuditFilters'}]
  /api/status:
    get: {summary: Read the state of this node's database and spool}
  /api/openapi.json:
    get: {summary: Read this description}
  /metrics:
    get:
      summary: Read this node's metrics, for Prometheus
      responses: {'200': {content: {text/plain: {schema: {type: string}}}}}
