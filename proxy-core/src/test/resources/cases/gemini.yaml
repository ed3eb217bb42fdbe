parts:
  - &bash {name: bash}
  - &read {name: read}
  - &callBash {functionCall: {name: bash, args: {}}}
  - &callRead {functionCall: {name: read, args: {}}}
  - &array /v1beta/models/m:streamGenerateContent

with only search left, nothing forces a function:
  request: {tools: [{functionDeclarations: [*bash]}, {googleSearch: {}}], toolConfig: {functionCallingConfig: {mode: ANY}}}
  upstream: {/tools: [{googleSearch: {}}], /toolConfig: null}
an emptied list of allowed names allows none:
  request: {tools: [{functionDeclarations: [*bash, *read]}], toolConfig: {functionCallingConfig: {mode: ANY, allowedFunctionNames: [bash]}}}
  upstream: {/toolConfig/functionCallingConfig: {mode: NONE}}
snake case and a lone object are read:
  deny: [code_execution]
  request: {tools: {function_declarations: *bash, code_execution: {}}}
  upstream: {/tools: null}
counting tokens strips the wrapped request:
  path: /v1beta/models/m:countTokens
  request: {generateContentRequest: {tools: [{functionDeclarations: [*bash, *read]}]}}
  upstream: {/generateContentRequest/tools: [{functionDeclarations: [*read]}]}
cached content, which could hold tools, cannot be made:
  {path: /v1beta/cachedContents, status: 404, client: {/error/status: NOT_FOUND}}

the first survivor alone takes a refused call's signature:
  whole: {parts: [{<<: *callBash, thoughtSignature: c2ln}, *callRead, *callRead], finishReason: STOP}
  client: {/candidates/0/content/parts: [{text: No.}, {functionCall: {name: read, args: {}}, thoughtSignature: c2ln}, *callRead]}
  text: No.
  calls: ['read {}', 'read {}']
each candidate is judged by its own index:
  stream: [{index: 1, parts: [*callBash]}, {index: 0, parts: [*callRead], finishReason: STOP}]
  text: No.
  calls: ['read {}']
partial arguments are judged whole:
  stream:
    - parts: [&open {functionCall: {name: sh, willContinue: true}}]
    - parts: [&rm {functionCall: {partialArgs: [{jsonPath: '$.a[0].c', stringValue: 'rm -', willContinue: true}], willContinue: true}}]
    - parts: [{functionCall: {partialArgs: [{jsonPath: '$.a[0].c', stringValue: rf x}], willContinue: true}}]
    - {parts: [{functionCall: {}}], finishReason: STOP}
  client: {/0/candidates/0/finishReason: STOP, /1: null}
  text: No.
allowed partial arguments need no closing part:
  stream: [{parts: [*open]}, {parts: [{functionCall: {partialArgs: [{jsonPath: $.c, stringValue: ls}]}}], finishReason: STOP}]
  unchanged: true
  recorded: [allowed call sh]
partial arguments that never end are unknown:
  stream: [{parts: [*open]}, {parts: [*rm]}]
  text: No.
an array stream stays an array:
  path: *array
  array: [{parts: [*open]}, {parts: [*rm]}, {parts: [*callRead], finishReason: STOP}]
  client: {/0/candidates/0/content/parts: [{text: No.}], /1/candidates/0/content/parts: [*callRead], /2: null}
a retry continues an array stream:
  on_block: RETRY
  path: *array
  array: [{parts: [*callBash], finishReason: STOP}]
  next: [{parts: [*callRead], finishReason: STOP}]
  upstream: {/contents/1/parts: [*callBash], /contents/2/role: user, /contents/2/parts/0/functionResponse/name: bash}
  client: {/0/candidates/0/finishReason: null, /1/candidates/0/content/parts: [*callRead], /1/candidates/0/finishReason: STOP}
code that the provider ran is recorded:
  deny: [code_execution]
  whole: {parts: [{executableCode: {language: PYTHON, code: print(1)}}, {codeExecutionResult: {output: '1'}}], finishReason: STOP}
  unchanged: true
  recorded: [allowed provider code_execution]
a retry gives a call back with its signature and its id:
  on_block: RETRY
  stream: [{parts: [{text: A}]}, {parts: [{text: B}, {functionCall: {id: c, name: bash, args: {a: 1}}, thoughtSignature: sig}], finishReason: STOP}]
  next: [{parts: [{text: Fine.}], finishReason: STOP}]
  upstream:
    /contents/1/parts: [{text: AB}, {thoughtSignature: sig, functionCall: {name: bash, id: c, args: {a: 1}}}]
    /contents/2/parts/0/functionResponse/id: c
