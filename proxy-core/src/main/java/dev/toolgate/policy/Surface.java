package dev.toolgate.policy;

/** Where a call travels: in a model's reply, or to an MCP server. */
public enum Surface {
    LLM,
    MCP
}
