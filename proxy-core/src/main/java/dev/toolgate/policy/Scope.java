package dev.toolgate.policy;

import java.util.List;

/**
 * Who is calling, and through what.
 *
 * @param models each name that the model goes by; empty on MCP
 * @param server the MCP server; empty for model traffic
 * @param observe whether the agent or its tenant is only observed, so that nothing is enforced
 */
public record Scope(Surface surface, String agent, List<String> models, String server, boolean observe) {}
