parts:
  - &bash {type: function, function: {name: bash}}
  - &read {type: function, function: {name: read}}
  - &callBash {index: 0, id: a, type: function, function: {name: bash, arguments: '{}'}}
  - &callRead {index: 0, id: b, type: function, function: {name: read, arguments: '{}'}}
  - &start {delta: {role: assistant}}
  - &finish {delta: {}, finish_reason: tool_calls}
  - &done "data: [DONE]\n\n"

a padded name is stripped:
  request: {tools: [{type: function, function: {name: " Bash\t"}}, *read]}
  upstream: {/tools: [*read]}
the last tool takes its settings with it, and history stays:
  request:
    tools: [*bash]
    tool_choice: required
    parallel_tool_calls: true
    messages: &history [{role: assistant, tool_calls: [*callBash]}, {role: tool, tool_call_id: a, content: ok}]
  upstream: {/tools: null, /tool_choice: null, /parallel_tool_calls: null, /messages: *history}
a forced tool that is gone forces no other:
  request: {tools: [*bash, *read], tool_choice: *bash}
  upstream: {/tools: [*read], /tool_choice: null}
an emptied list of allowed tools allows none:
  request: {tools: [*bash, *read], tool_choice: {type: allowed_tools, allowed_tools: {mode: required, tools: [*bash]}}}
  upstream: {/tool_choice: none}
legacy functions, custom tools and search are stripped:
  deny: [web_search]
  request: {functions: [{name: bash}, {name: read}], function_call: {name: bash}, tools: [{type: custom, custom: {name: bash}}], web_search_options: {}}
  upstream: {/functions: [{name: read}], /function_call: null, /tools: null, /web_search_options: null}
an unknown generating route is refused:
  {path: /v1/completions, status: 404, has: [/v1/completions]}
an unknown request coding is refused:
  {headers: {Content-Encoding: br}, status: 415}

a legacy call with broken arguments is denied:
  whole: {message: {role: assistant, content: null, function_call: {name: sh, arguments: '{"cmd":"l'}}, finish_reason: function_call}
  client: {/choices/0/finish_reason: stop, /choices/0/message/function_call: null}
  text: No.
an empty function_call is no call:
  whole: {message: {role: assistant, content: Hi, function_call: {}}, finish_reason: stop}
  unchanged: true
a call that comes with stop is judged:
  whole: {message: {role: assistant, tool_calls: [*callBash]}, finish_reason: stop}
  text: No.
a length limit stays the reason:
  stream: [*start, {delta: {tool_calls: [*callBash]}, finish_reason: length}, *done]
  client: {/1/choices/0/finish_reason: length}
  text: No.
a custom call is judged by its input:
  whole: {message: {role: assistant, tool_calls: [{id: a, type: custom, custom: {name: sh, input: rm -rf x}}]}, finish_reason: tool_calls}
  text: No.
interleaved fragments are judged whole, and survivors count from 0:
  stream:
    - *start
    - delta: {tool_calls: [{<<: *callBash, index: 1, function: {name: sh, arguments: '{"c":"rm -'}}]}
    - delta: {tool_calls: [{<<: *callRead, index: 2}]}
    - delta: {tool_calls: [{index: 1, function: {arguments: 'rf x"}'}}]}
    - *finish
    - *done
  client: {/2/choices/0/delta/tool_calls/0/index: 0, /3/choices/0/finish_reason: tool_calls}
  text: No.
  calls: ['read {}']
each choice is judged by its own index:
  stream:
    - {index: 1, delta: {role: assistant, tool_calls: [*callBash]}}
    - {index: 0, delta: {role: assistant, tool_calls: [*callRead]}}
    - choices: [{<<: *finish, index: 1}, {<<: *finish, index: 0}]
    - *done
  client: {/2/choices/0/finish_reason: stop, /2/choices/1/finish_reason: tool_calls}
  text: No.
  calls: ['read {}']
a split name is joined:
  stream: [*start, {delta: {tool_calls: [{<<: *callBash, function: {name: ba}}]}}, {delta: {tool_calls: [{index: 0, function: {name: sh, arguments: '{}'}}]}}, *finish, *done]
  text: No.
a changed name is judged both ways:
  stream: [*start, {delta: {tool_calls: [*callRead]}}, {delta: {tool_calls: [{index: 0, function: {name: bash}}]}}, *finish, *done]
  text: No.
a repeated or blanked name is one call:
  stream: [{delta: {tool_calls: [*callRead]}}, {delta: {tool_calls: [{index: 0, function: {name: read}}, {index: 0, id: '', function: {name: ''}}]}}, *finish, *done]
  unchanged: true
  recorded: [allowed call read]
a reused index starts a new call:
  stream: [*start, {delta: {tool_calls: [*callRead]}}, {delta: {tool_calls: [*callBash]}}, *finish, *done]
  text: No.
  calls: ['read {}']
calls without an index are told apart:
  stream:
    - *start
    - delta: {tool_calls: [{id: a, type: function, function: {name: bash, arguments: '{}'}}, {id: b, type: function, function: {name: read, arguments: '{}'}}]}
    - *finish
    - *done
  text: No.
  calls: ['read {}']
a call that the stream's end cuts short is denied:
  stream: [*start, {delta: {tool_calls: [{<<: *callBash, function: {name: sh, arguments: '{"c":"secret'}}]}}]
  lacks: [secret]
  recorded: [blocked call sh]
calls that are not a list fail closed:
  stream: [{delta: {tool_calls: {first: *callBash}}}, *done]
  status: 502
  lacks: [bash]
odd keep-alives and data on several lines are read:
  stream:
    - "data: : keepalive\n\ndata:\n\n: comment\r\r"
    - "data: {\"choices\":[{\"index\":0,\r\ndata: \"delta\":{\"function_call\":{\"name\":\"bash\"}}}]}\r"
    - "\n\r\n"
    - *done
  has: [No., '[DONE]']
  lacks: [bash]
a stream is known by its bytes, whatever its type:
  whole: "data: {\"choices\":[{\"index\":0,\"delta\":{\"function_call\":{\"name\":\"bash\"}}}]}\n\n"
  client: {/0/choices/0/delta: {content: No.}}
an edit keeps unknown fields and the text of numbers:
  whole: '{"z":1.50,"choices":[{"message":{"function_call":{"name":"bash"}}}],"a":1e3}'
  has: ['{"z":1.50,', '"a":1e3}']
  lacks: [bash]
a tool that the provider ran is recorded:
  deny: [search]
  whole: {message: {role: assistant, content: Hi, executed_tools: [{index: 0, type: search, arguments: '{}'}]}, finish_reason: stop}
  unchanged: true
  recorded: [allowed provider search]
several choices are not retried:
  on_block: RETRY
  stream: [{choices: [{index: 0, delta: {role: assistant, tool_calls: [*callBash]}}, {index: 1, delta: {role: assistant, content: Hi}}]}, *finish, *done]
  upstream: {/messages/1: null}
  has: [No.]
a reply of white space alone passes:
  whole: "\n"
  unchanged: true
a name that is not text fails closed:
  stream: [{delta: {tool_calls: [{index: 0, id: a, function: {name: [bash], arguments: '{}'}}]}}, *finish, *done]
  status: 502
  lacks: [bash]
a name whose pieces repeat is judged as joined:
  deny: [erase]
  stream:
    - {delta: {tool_calls: [{index: 0, id: a, function: {name: e}}]}}
    - {delta: {tool_calls: [{index: 0, function: {name: ras}}]}}
    - {delta: {tool_calls: [{index: 0, function: {name: e, arguments: '{}'}}]}}
    - *finish
    - *done
  has: [No.]
  lacks: [tool_calls]
pieces of a name without an index are judged as joined:
  stream:
    - {delta: {tool_calls: [{id: a, function: {name: ba}}]}}
    - {delta: {tool_calls: [{function: {name: sh, arguments: '{}'}}]}}
    - *finish
    - *done
  has: [No.]
  lacks: ['"sh"']
any number of pieces without an index are judged as joined:
  stream:
    - {delta: {tool_calls: [{id: a, function: {name: b}}]}}
    - {delta: {tool_calls: [{function: {name: a}}]}}
    - {delta: {tool_calls: [{function: {name: sh, arguments: '{}'}}]}}
    - *finish
    - *done
  has: [No.]
  lacks: ['"sh"']

the calls left in a whole reply count from 0, and the first is signed:
  whole:
    message: {role: assistant, tool_calls: [{<<: *callBash, extra_content: &signed {google: {thought_signature: s}}}, {<<: *callRead, index: 1}]}
  client: {/choices/0/message/tool_calls/0/index: 0, /choices/0/message/tool_calls/0/extra_content: *signed}
the first call left in a stream is signed:
  stream: [{delta: {tool_calls: [{<<: *callBash, extra_content: *signed}]}}, {delta: {tool_calls: [{<<: *callRead, index: 1}]}}, *finish, *done]
  client: {/1/choices/0/delta/tool_calls/0/extra_content: *signed}
a key that is repeated outside a call does no harm:
  stream: ["data: {\"choices\":[{\"index\":0,\"index\":0,\"delta\":{\"content\":\"a\",\"content\":\"b\"}}],\"x\":{},\"x\":[]}\n\n", *done]
  unchanged: true
a retry follows a result with the call, its reasoning and its own result:
  on_block: RETRY
  request: {messages: [{role: user, content: Go}, {role: assistant, tool_calls: [*callRead]}, {role: tool, tool_call_id: b, content: ok}]}
  stream:
    - {delta: {reasoning_content: H}}
    - {delta: {reasoning_content: m, tool_calls: [{<<: *callBash, id: '', extra_content: *signed, function: {name: bash, arguments: '{"cut'}}]}}
    - *finish
  next: [*start, *done]
  upstream: {/messages/3/reasoning_content: Hm, /messages/3/tool_calls/0/extra_content: *signed, /messages/4/role: tool}
a retry answers a legacy call as a function, and takes a begun reply in:
  on_block: RETRY
  request: {messages: [{role: user, content: Go}, {role: assistant, content: 'I ', prefix: true}]}
  stream: [{delta: {content: will, function_call: {name: bash, arguments: '{}'}}}, *finish]
  next: [*start, *done]
  upstream: {/messages/1/content: I will, /messages/1/prefix: null, /messages/2/role: function, /messages/2/name: bash}
a client's name does not make XML a call beside native tools:
  headers: {User-Agent: Kilo-Code/7}
  request: {tools: [*read]}
  whole: {message: {role: assistant, content: '<bash><version>1</version></bash>'}}
  unchanged: true
a retry of a call written as XML is a message:
  on_block: RETRY
  headers: {User-Agent: Cline/3}
  stream: [{delta: {content: '<bash><c>ls</c></bash>'}}, {delta: {}, finish_reason: stop}]
  next: [*start, *done]
  upstream: {/messages/1/content: '<bash><c>ls</c></bash>', /messages/2/role: user}
