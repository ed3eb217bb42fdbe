package dev.toolgate.policy;

import java.util.List;

/**
 * Who is calling, and through what.
 *
 * @param models each name that the model goes by; empty on MCP
 * @param server the MCP server; empty for model traffic
 * @param observe whether the agent or its tenant is only observed, so that nothing is enforced
 */
public record Scope(Surface surface, String agent, List<String> models, String server, boolean observe) {
    public static Scope llm(String agent, List<String> models, boolean observe) {
        return new Scope(Surface.LLM, agent, models.isEmpty() ? List.of("") : models, "", observe);
    }

    public static Scope mcp(String agent, String server, boolean observe) {
        return new Scope(Surface.MCP, agent, List.of(), server, observe);
    }
}
