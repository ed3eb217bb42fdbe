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

a tool that is defined inside a message is stripped, with what refers to it:
  deny: [code_execution]
  request:
    tools: [{<<: *read, allowed_callers: [code_execution_20260521]}]
    messages:
      - {role: user, content: Go}
      - {role: assistant, content: [{type: compaction, tool_changes: [{type: tool_addition, tool: {type: tool_definition, definition: *bash}}]}]}
      - {role: user, content: More}
      - role: system
        content:
          - {type: tool_addition, tool: {type: tool_definition, definition: {type: code_execution_20260521, name: code_execution}}}
          - {type: tool_removal, tool: {type: tool_reference, name: bash}}
          - &kept {type: tool_addition, tool: {type: tool_definition, definition: {name: other}}}
  upstream: {/tools: [*read], /messages/1/content/0/tool_changes: [], /messages/3/content: [*kept]}
a hosted server's denied tools are switched off, listed or not:
  deny: [mcp__db__drop]
  request: {tools: [{type: mcp_toolset, mcp_server_name: db, configs: {bash: {enabled: true}, query: {enabled: true}}}]}
  upstream: {/tools/0/configs: {bash: {enabled: false}, query: {enabled: true}, drop: {enabled: false}}}
a rule on a family hides its toolset and blocks its members, and one on a member switches that off:
  deny: [computer, javascript_exec]
  request: {tools: [{type: computer_toolset_20260801}, {type: browser_toolset_20260801}]}
  whole: {<<: *message, content: [{<<: *useRead, name: type, toolset_name: computer}, {<<: *useRead, name: type, toolset_name: browser}]}
  upstream: {/tools: [{type: browser_toolset_20260801, configs: {javascript_exec: {enabled: false}}}]}
  recorded: [blocked call type, allowed call type]
input that comes after its block's stop is judged:
  stream:
    - *start
    - {<<: *block, content_block: {<<: *useRead, name: sh}}
    - *close
    - {type: content_block_delta, index: 0, delta: {type: input_json_delta, partial_json: '{"c":"rm '}}
    - *finish
    - {type: content_block_delta, index: 0, delta: {type: input_json_delta, partial_json: '-rf x"}'}}
    - *stop
  lacks: [rm, error]
  recorded: [blocked call sh]
a retry gives thinking back and answers the call, after a closing system message:
  on_block: RETRY
  request: {messages: [{role: user, content: Go}, {role: system, content: Mind.}]}
  stream: &thought
    - *start
    - {<<: *block, content_block: {type: thinking, thinking: '', signature: ''}}
    - {type: content_block_delta, index: 0, delta: {type: thinking_delta, thinking: Hm}}
    - {type: content_block_delta, index: 0, delta: {type: signature_delta, signature: s1}}
    - *close
    - {<<: *block, index: 1, content_block: *useBash}
    - {<<: *close, index: 1}
    - *finish
    - *stop
  next: &second [{<<: *start, message: {<<: *message, id: m2}}, *finish, *stop]
  upstream: {/messages/2/content: [*thinking, *useBash], /messages/3/content/0/tool_use_id: a, /messages/3/content/0/is_error: true}
a thread answers a blocked call on its next turn:
  request: {thread: {type: create}}
  whole: {<<: *message, id: t1, content: [*useBash, *useRead]}
  then:
    request: {thread: {type: continue, previous_message_id: t1}, messages: [{role: user, content: [{type: tool_result, tool_use_id: b}]}]}
    upstream: {/messages/0/content/0/content: No., /messages/0/content/1/tool_use_id: b}
a retry in a thread goes on from the blocked reply, and the next turn from the retry:
  on_block: RETRY
  request: {thread: {type: continue, previous_message_id: m0}}
  stream: *thought
  next: *second
  upstream: {/thread/previous_message_id: m, /messages/0/content/0/tool_use_id: a, /messages/1: null}
  then:
    request: {thread: {type: continue, previous_message_id: m}}
    upstream: {/thread/previous_message_id: m2, /messages/0/content: Tidy up.}
