parts:
  - &bash {name: bash}
  - &read {name: read}
  - &useBash {type: tool_use, id: a, name: bash, input: {}}
  - &useRead {type: tool_use, id: b, name: read, input: {}}
  - &thinking {type: thinking, thinking: Hm, signature: s1}
  - &message {id: m, type: message, role: assistant, model: m, content: [], stop_reason: null, stop_sequence: null, usage: {input_tokens: 1, output_tokens: 1}}
  - &start {type: message_start, message: *message}
  - &block {type: content_block_start, index: 0}
  - &close {type: content_block_stop, index: 0}
  - &finish {type: message_delta, delta: {stop_reason: tool_use, stop_sequence: null}, usage: {output_tokens: 2}}
  - &stop {type: message_stop}

new fields and a query pass while a typed tool is stripped:
  path: /v1/messages?beta=true
  request: {tools: [{type: bash_20250124, name: bash}], tool_choice: {type: any}, context_management: {edits: []}, system: [{type: text, text: Hi}]}
  upstream: {/tools: null, /tool_choice: null, /context_management: {edits: []}, /system: [{type: text, text: Hi}]}
counting tokens strips alike:
  path: /v1/messages/count_tokens
  request: {tools: [*bash, *read], tool_choice: {type: tool, name: bash}}
  upstream: {/tools: [*read], /tool_choice: {type: auto}}
a hosted server goes with its toolset:
  deny: [mcp__crm]
  request: {mcp_servers: [{type: url, name: crm}], tools: [{type: mcp_toolset, mcp_server_name: crm}, *read]}
  upstream: {/mcp_servers: null, /tools: [*read]}
a cache marker moves past a deferred tool:
  request: {tools: [*read, &later {name: x, defer_loading: true}, {name: bash, cache_control: {type: ephemeral}}]}
  upstream: {/tools: [{name: read, cache_control: {type: ephemeral}}, *later]}
not every tool stays deferred:
  request: {tools: [*bash, *later]}
  upstream: {/tools: [{name: x}]}
references to a stripped tool go, and past calls stay:
  request:
    tools: [*bash, *read]
    messages:
      - {role: assistant, content: [*useBash, {type: tool_search_tool_result, content: {tool_references: [&ref {type: tool_reference, tool_name: bash}]}}]}
      - {role: user, content: [{type: tool_result, tool_use_id: a, content: [*ref]}]}
  upstream: {/messages/0/content/0: *useBash, /messages/0/content/1/content/tool_references: [], /messages/1/content/0/content/0/type: text}

a notice keeps two thinking blocks apart:
  whole: {<<: *message, content: [*thinking, *useBash, {type: redacted_thinking, data: x}, *useRead], stop_reason: tool_use}
  client: {/content/0: *thinking, /content/1/text: No., /content/2/data: x, /stop_reason: tool_use}
  text: No.
  calls: ['read {}']
input in a block's start is judged, and no index is left out:
  stream:
    - *start
    - {<<: *block, content_block: {<<: *useBash, name: sh, input: {c: rm -rf x}}}
    - *close
    - {<<: *block, index: 1, content_block: *useRead}
    - {type: content_block_delta, index: 1, delta: {type: input_json_delta, partial_json: '{"p":1}'}}
    - {<<: *close, index: 1}
    - *finish
    - *stop
  text: No.
  calls: ['read {"p":1}']
a call inside message_start is judged:
  stream: [{type: message_start, message: {<<: *message, content: [*useBash], stop_reason: tool_use}}, *stop]
  client: {/0/message/content: [{type: text, text: No.}], /0/message/stop_reason: end_turn, /1: *stop}
  has: ['event: message_start']
a token limit stays the reason:
  whole: {<<: *message, content: [*useBash], stop_reason: max_tokens}
  client: {/stop_reason: max_tokens}
  text: No.
input for no open call fails closed:
  stream: [{type: content_block_delta, index: 0, delta: {type: input_json_delta, partial_json: secret}}]
  status: 502
  lacks: [secret]
calls that the provider ran are recorded:
  deny: [web_search]
  stream:
    - *start
    - {<<: *block, content_block: {type: server_tool_use, id: s, name: web_search, input: {}}}
    - *close
    - {<<: *block, index: 1, content_block: {type: mcp_tool_use, id: t, name: find, server_name: crm, input: {}}}
    - {<<: *close, index: 1}
    - *stop
  unchanged: true
  recorded: [allowed provider web_search, allowed provider find]
a retry whose call is inside message_start continues the reply:
  on_block: RETRY
  stream: [*start, {<<: *block, content_block: *useBash}, *close, *finish, *stop]
  next: [{type: message_start, message: {<<: *message, content: [{<<: *useRead, input: {p: 1}}], stop_reason: tool_use}}, *stop]
  text: No.
  calls: ['read {"p":1}']
a call whose block has no index fails closed:
  stream: [{type: content_block_start, content_block: *useBash}, *finish, *stop]
  status: 502
  lacks: [bash]
content beside a message fails closed:
  whole: {<<: *message, content: [*useBash], message: {}}
  status: 502
  lacks: [bash]
