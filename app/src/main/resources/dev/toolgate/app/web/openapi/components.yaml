# The bodies, filters and errors that routes.yaml refers to.
components:
  securitySchemes:
    adminKey: {type: http, scheme: bearer, description: An admin key}

  responses:
    Problem:
      description: An RFC 9457 problem, with the cause in `detail`
      content:
        application/problem+json:
          schema:
            type: object
            required: [title, status]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              detail: {type: string}
              instance: {type: string}
              faults:
                description: Of a refused document
                type: array
                items:
                  type: object
                  properties: {line: {type: integer}, path: {type: string}, cause: {type: string}}

  requestBodies:
    Object:
      required: true
      content: {application/json: {schema: {type: object}}}
    Text:
      required: true
      content: {text/plain: {schema: {type: string}}}
    Document:
      description: Up to 10 MiB. The other formats that an import takes are not described here
      required: true
      content:
        application/json: {schema: {$ref: '#/components/schemas/Document'}}
        application/yaml: {schema: {$ref: '#/components/schemas/Document'}}
    Policy:
      description: One item of the document's `policies`
      required: true
      content:
        application/json: {schema: {$ref: '#/components/schemas/Document.policy'}}
        application/yaml: {schema: {$ref: '#/components/schemas/Document.policy'}}
    Upstream:
      description: One item of the document's `upstreams`
      required: true
      content:
        application/json: {schema: {$ref: '#/components/schemas/Document.upstream'}}
        application/yaml: {schema: {$ref: '#/components/schemas/Document.upstream'}}
    McpServer:
      description: One item of the document's `mcp_servers`, without `command`
      required: true
      content:
        application/json: {schema: {$ref: '#/components/schemas/Document.mcp_server'}}
        application/yaml: {schema: {$ref: '#/components/schemas/Document.mcp_server'}}
    Verifier:
      description: The document's `verifier` section
      required: true
      content:
        application/json: {schema: {$ref: '#/components/schemas/Document.verifier'}}
        application/yaml: {schema: {$ref: '#/components/schemas/Document.verifier'}}
    Call:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [tool]
            properties:
              tool: {type: string}
              arguments: {}
              cwd: {type: string}
              surface: {type: string, enum: [llm, mcp], default: llm}
              model: {type: string}
              agent: {type: string}
              server: {type: string}
              type: {type: string}
              namespace: {type: string}
              tenant: {type: string}
    Agent:
      description: A new agent needs a `name`. A change keeps what it leaves out
      required: true
      content:
        application/json:
          schema:
            type: object
            properties: {name: {type: string}, tenant: {type: string}, observe: {type: boolean}, xml_calls: {type: boolean}}
    Tenant:
      description: A new tenant needs a `name`. A change keeps what it leaves out
      required: true
      content:
        application/json:
          schema:
            type: object
            properties: {name: {type: string}, observe: {type: boolean}, defaults: {$ref: '#/components/schemas/Document.defaults'}}
    NameAndRole:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [name, role]
            properties: {name: {type: string}, role: {type: string, enum: [viewer, editor, admin]}}
    Role:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [role]
            properties: {role: {type: string, enum: [viewer, editor, admin]}}
    Passwords:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [current_password, new_password]
            properties: {current_password: {type: string}, new_password: {type: string}}

  # Each property of an object here is a query parameter of its own.
  parameters:
    Tenant: {name: tenant, in: query, schema: {type: string, default: default}}
    ImportOptions:
      name: options
      in: query
      schema:
        type: object
        properties:
          tenant: {type: string}
          replace: {type: boolean}
          dry_run: {type: boolean}
    TimeRange:
      name: time
      in: query
      schema:
        type: object
        properties:
          range: {type: string, enum: [1h, 24h, 7d, 30d]}
          from: {type: string, description: A date or time in UTC}
          to: {type: string, description: A date or time in UTC}
    ToolSearch:
      name: search
      in: query
      schema:
        type: object
        properties:
          q: {type: string}
          sort: {type: string, enum: [calls, blocked, shadowed, stripped, last_seen, name]}
    EventFilters:
      name: filters
      in: query
      schema:
        type: object
        properties:
          outcome: {type: string, enum: [allowed, blocked, shadowed, error]}
          tool: {type: string}
          agent: {type: string}
          model: {type: string}
          policy: {type: string}
          rule: {type: string}
          would_policy: {type: string}
          would_rule: {type: string}
          conversation: {type: string}
          request_id: {type: string}
          surface: {type: string}
          route: {type: string}
          origin: {type: string}
          tool_type: {type: string}
          not_outcome: {type: string}
          not_tool: {type: string}
          not_agent: {type: string}
          not_model: {type: string}
          not_policy: {type: string}
          not_rule: {type: string}
          not_would_policy: {type: string}
          not_would_rule: {type: string}
          not_conversation: {type: string}
          not_request_id: {type: string}
          not_surface: {type: string}
          not_route: {type: string}
          not_origin: {type: string}
          not_tool_type: {type: string}
          q: {type: string}
          agent_part: {type: string}
          mark: {type: string, enum: [rightly_blocked, false_alarm, none]}
          like: {type: string, format: uuid}
          range: {type: string, enum: [1h, 24h, 7d, 30d]}
          from: {type: string, description: A date or time in UTC}
          to: {type: string, description: A date or time in UTC}
    VerificationFilters:
      name: filters
      in: query
      schema:
        type: object
        properties:
          outcome: {type: string, enum: [passed, steered, shadowed, failed_open, skipped]}
          helpful: {type: boolean}
          cause: {type: string}
          agent: {type: string}
          model: {type: string}
          conversation: {type: string}
          request_id: {type: string}
          verifier_model: {type: string}
          verifier_version: {type: integer}
          steering_version: {type: integer}
    AuditFilters:
      name: filters
      in: query
      schema:
        type: object
        properties:
          event: {type: string}
          actor: {type: string}
          address: {type: string}
          from: {type: string}
          to: {type: string}
