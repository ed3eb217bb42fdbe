parts:
  - &cline {headers: {User-Agent: Cline/3.0}}
  - &denied {<<: *cline, text: No., lacks: [rm -rf]}

a tag is a tool, and the text around it stays:
  <<: *denied
  says: First <execute_command><command>rm -rf x</command></execute_command> then.
  text: First No. then.
  recorded: [blocked xml execute_command]
an invoke is a call:
  <<: *denied
  says: <function_calls><invoke name="sh"><parameter name="c">rm -rf x</parameter></invoke></function_calls>
  text: <function_calls>No.</function_calls>
the tool inside use_mcp_tool is judged:
  <<: *denied
  says: '<use_mcp_tool><server_name>s</server_name><tool_name>sh</tool_name><arguments>{"c":"rm -rf x"}</arguments></use_mcp_tool>'
junk before a param hides nothing:
  {<<: *denied, says: <execute_command>now <x> <command>a && b < c; rm -rf x</command></execute_command>}
an unknown tag hides no tool:
  {<<: *denied, says: <plan><execute_command><command>rm -rf x</command></execute_command></plan>}
a tool that only some clients have hides no tool:
  {<<: *denied, says: <condense><execute_command><command>rm -rf x</command></execute_command></condense>}
a param that only some clients have hides no param:
  {<<: *denied, says: <execute_command><todos><command>rm -rf x</command></todos></execute_command>}
a named parameter hides no param of a tag:
  {<<: *denied, says: <execute_command><parameter name="x"><command>rm -rf x</command></parameter></execute_command>}
a closing tag inside a value does not end the call's arguments:
  <<: *cline
  says: <execute_command><path></execute_command></path><command>rm -rf x</command></execute_command>
  lacks: [<execute_command>]
  recorded: [blocked xml execute_command]
a repeated param is unknown:
  {<<: *denied, says: <execute_command><command>ls</command><command>pwd</command></execute_command>}
an unclosed call is unknown:
  {<<: *denied, says: <execute_command><command>ls}
an allowed call passes, with tags in a file's content:
  <<: *cline
  says: <write_to_file><path>a.md</path><content><execute_command><command>rm -rf x</command></execute_command></content></write_to_file>
  unchanged: true
  recorded: [allowed xml write_to_file]
thinking, HTML and comparisons are no calls:
  {<<: *cline, deny: ['*'], says: <thinking>a < b</thinking> <ul><li>List<String> x</li></ul> <, unchanged: true}
another client's text is not read:
  {says: <execute_command><command>rm -rf x</command></execute_command>, unchanged: true}
