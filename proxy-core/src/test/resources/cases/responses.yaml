parts:
  - &bash {type: function, name: bash}
  - &read {type: function, name: read}
  - &callBash {type: function_call, id: fc_1, call_id: a, name: bash, arguments: '{}'}
  - &callRead {type: function_call, id: fc_2, call_id: b, name: read, arguments: '{}'}
  - &response {id: r1, object: response, status: completed, output: []}
  - &created {type: response.created, sequence_number: 0, response: {<<: *response, status: in_progress}}
  - &added {type: response.output_item.added, sequence_number: 1, output_index: 0}
  - &done {type: response.output_item.done, sequence_number: 2, output_index: 0}
  - &completed {type: response.completed, sequence_number: 3, response: *response}
  - &reasoning {type: reasoning, id: rs_1, summary: []}
  - &notice {type: message, id: msg_toolgate_1_1, role: assistant, content: [{type: output_text, text: No.}]}
  - &user {role: user, content: Go on}

namespaces are filtered, and an emptied one goes:
  deny: [ops__drop]
  request: {tools: [{type: namespace, name: ops, tools: [{type: custom, name: drop}, *read]}, {type: namespace, name: x, tools: [*bash]}]}
  upstream: {/tools: [{type: namespace, name: ops, tools: [*read]}]}
tools declared inside the input are stripped:
  request:
    input:
      - {type: additional_tools, tools: [{type: namespace, name: functions, tools: [*bash]}]}
      - {type: tool_search_output, call_id: s, tools: [*bash, *read]}
  upstream: {/input: [{type: tool_search_output, call_id: s, tools: [*read]}]}
built-in and hosted tools are stripped, with their choice:
  deny: [web_search, mcp__crm]
  request: {tools: [{type: web_search_preview_2025_03_11}, {type: mcp, server_label: crm}, *read], tool_choice: {type: web_search_preview}}
  upstream: {/tools: [*read], /tool_choice: null}
a hosted server goes with the last of its allowed tools:
  request: {tools: [{type: mcp, server_label: a, allowed_tools: [bash]}, {type: mcp, server_label: b, allowed_tools: {tool_names: [bash, read]}}]}
  upstream: {/tools: [{type: mcp, server_label: b, allowed_tools: {tool_names: [read]}}]}
an emptied list of allowed tools allows none:
  request: {tools: [*bash, *read], tool_choice: {type: allowed_tools, mode: required, tools: [*bash]}}
  upstream: {/tool_choice: none}
reasoning that only a notice follows is dropped:
  request: {input: [*reasoning, *notice, *user]}
  upstream: {/input/0/role: assistant, /input/0/id: null, /input/1: *user}
reasoning stays next to a call that survived:
  request: {input: [*reasoning, *notice, *callRead, {type: function_call_output, call_id: b, output: ok}]}
  upstream: {/input/0/role: assistant, /input/1: *reasoning, /input/2: *callRead}

a notice has a message's whole life, though the last snapshot is empty:
  stream: [*created, {<<: *added, item: *callBash}, {<<: *done, item: *callBash}, *completed]
  client:
    /1/item/content: []
    /2/type: response.content_part.added
    /3/delta: No.
    /4/type: response.output_text.done
    /5/type: response.content_part.done
    /6/item/content/0/text: No.
    /7/sequence_number: 7
  lacks: [bash]
a call that only the last snapshot holds is judged:
  stream: [*created, {<<: *completed, response: {<<: *response, output: [*callBash, *callRead]}}]
  text: No.
  calls: ['read {}']
an incomplete response does not leak its unfinished call:
  stream:
    - *created
    - {<<: *added, item: {<<: *callBash, name: sh, arguments: ''}}
    - {type: response.function_call_arguments.delta, output_index: 0, delta: '{"c":"secret'}
    - {type: response.incomplete, response: {<<: *response, status: incomplete, output: [{<<: *callBash, name: sh, arguments: '{"c":"secret'}]}}
  client: {/7/response/status: incomplete}
  lacks: [secret]
  text: No.
deltas that differ from the item are judged, whatever their ids:
  stream:
    - *created
    - {<<: *added, item: &custom {type: custom_tool_call, id: c1, call_id: a, name: sh, input: ''}}
    - {type: response.custom_tool_call_input.delta, item_id: c2, output_index: 0, delta: rm -rf x}
    - {<<: *done, item: {<<: *custom, id: c3, input: ls}}
    - {<<: *completed, response: {<<: *response, output: [{<<: *custom, input: ls}]}}
  lacks: [rm -rf]
  text: No.
  recorded: [blocked call sh]
built-in and namespaced calls are judged by their names:
  deny: [local_shell, apply_patch, computer, ops__read]
  whole:
    <<: *response
    output:
      - {type: local_shell_call, call_id: c, action: {command: [ls]}}
      - {type: apply_patch_call, call_id: d, operation: {path: a}}
      - {type: computer_call, call_id: e, actions: [{type: click}]}
      - {<<: *callRead, call_id: f, namespace: ops}
      - *callRead
  text: No.No.No.No.
  calls: ['read {}']
calls that the provider ran are recorded:
  deny: [web_search]
  whole: {<<: *response, output: [{type: web_search_call, id: w, action: {query: q}}, {type: mcp_call, id: m, name: bash, server_label: s, arguments: '{}'}]}
  unchanged: true
  recorded: [allowed provider web_search, allowed provider bash]
a stored response gets the outputs that it is owed:
  deny: [shell]
  whole: {<<: *response, id: stored, output: [*callBash, {type: shell_call, call_id: c, action: {commands: [ls]}}]}
  then:
    request: {previous_response_id: stored, input: Go on}
    upstream: {/input/0: {type: function_call_output, call_id: a, output: No.}, /input/1/type: shell_call_output, /input/2: *user}
a fetched response is filtered:
  get: /v1/responses/r1
  whole: {<<: *response, output: [*callBash, *callRead]}
  text: No.
  calls: ['read {}']
a conversation is not retried, and gets its output once:
  on_block: RETRY
  whole: {<<: *response, conversation: {id: talk}, output: [*callBash]}
  upstream: {/input/1: null}
  text: No.
  then:
    request: &talk {conversation: talk, input: [*user]}
    upstream: {/input/0/call_id: a}
    then: {request: *talk, upstream: {/input: [*user]}}
a retry moves its items up and ends with its own id:
  on_block: RETRY
  stream: [*created, {<<: *added, item: *callBash}, {<<: *done, item: *callBash}, {<<: *completed, response: {<<: *response, output: [*callBash]}}]
  next: [*created, {<<: *added, item: *callRead}, {<<: *done, item: *callRead}, {<<: *completed, response: {<<: *response, id: r2, output: [*callRead]}}]
  client: {/7/output_index: 1, /9/sequence_number: 9, /9/response/id: r2}
  text: No.
  calls: ['read {}']
arguments beside a snapshot fail closed:
  stream: [{type: response.function_call_arguments.delta, output_index: 0, delta: secret, response: *response}]
  status: 502
  lacks: [secret]
arguments beside an item fail closed:
  stream: [{type: response.function_call_arguments.delta, output_index: 0, delta: secret, item: *reasoning}]
  status: 502
  lacks: [secret]
output beside a snapshot fails closed:
  whole: {<<: *response, output: [*callBash], response: {}}
  status: 502
  lacks: [bash]
output with an index fails closed:
  whole: {<<: *response, output: [*callBash], output_index: 0}
  status: 502
  lacks: [bash]

a search goes with the last deferred tool:
  request: {tools: [{type: tool_search}, *read, {<<: *bash, defer_loading: true}]}
  upstream: {/tools: [*read]}
a client's own search stays:
  request: {tools: [&ownSearch {type: tool_search, execution: client}, {<<: *bash, defer_loading: true}]}
  upstream: {/tools: [*ownSearch]}
without the search or the program, no tool depends on them:
  deny: [tool_search, programmatic_tool_calling]
  request:
    tools:
      - {type: tool_search}
      - {type: programmatic_tool_calling}
      - {type: namespace, name: n, tools: [{<<: *read, defer_loading: true, allowed_callers: [programmatic]}]}
  upstream: {/tools: [{type: namespace, name: n, tools: [*read]}]}
an owed output names its call's caller:
  whole: {<<: *response, id: r7, output: [{<<: *callBash, caller: &program {type: program, caller_id: p}}]}
  then: {request: {previous_response_id: r7}, upstream: {/input/0/caller: *program}}
a denied hosted call is not offered for approval, and is declined on the next turn:
  whole: {<<: *response, id: r8, output: [{type: mcp_approval_request, id: ask, server_label: db, name: bash, arguments: '{}'}]}
  lacks: [mcp_approval_request]
  recorded: [blocked call bash]
  then:
    request: {previous_response_id: r8}
    upstream: {/input/0: {type: mcp_approval_response, approval_request_id: ask, approve: false, reason: No.}}
events without an index are followed by their ids:
  stream:
    - *created
    - {type: response.output_item.added, item: {type: function_call, call_id: a, name: sh, arguments: ''}}
    - {type: response.output_item.added, item: {type: function_call, call_id: b, name: sh, arguments: ''}}
    - {type: response.function_call_arguments.delta, item_id: a, delta: '{"c":"rm -rf x"}'}
    - {type: response.function_call_arguments.delta, item_id: b, delta: '{"c":"ls"}'}
    - {type: response.output_item.done, item: &wipe {type: function_call, call_id: a, name: sh, arguments: '{"c":"rm -rf x"}'}}
    - {type: response.output_item.done, item: &list {type: function_call, call_id: b, name: sh, arguments: '{"c":"ls"}'}}
    - {<<: *completed, response: {<<: *response, output: [*wipe, *list]}}
  lacks: [rm -rf]
  recorded: [blocked call sh, allowed call sh]
  client: {/1/output_index: 0, /9/item: *list, /10/response/output/1: *list}
a retry gives stored reasoning back with its call, ahead of a compaction trigger:
  on_block: RETRY
  request: {input: [*user, {type: compaction_trigger}]}
  stream: &reasoned [*created, {<<: *done, item: *reasoning}, {<<: *done, output_index: 1, item: *callBash}, *completed]
  next: [*created, *completed]
  upstream: {/input/1: *reasoning, /input/2/id: fc_1, /input/3/type: function_call_output, /input/4/type: compaction_trigger}
a retry leaves out reasoning that the provider has not kept:
  on_block: RETRY
  request: {store: false}
  stream: *reasoned
  next: [*created, *completed]
  upstream: {/input/1/call_id: a, /input/1/id: null, /input/2/type: function_call_output}
