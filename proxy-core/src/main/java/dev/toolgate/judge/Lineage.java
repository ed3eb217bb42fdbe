package dev.toolgate.judge;

import org.jspecify.annotations.Nullable;

/**
 * A request's place among a conversation's agents.
 *
 * @param own the name by which its subagents would call it
 * @param parent that of the agent that started it; null unless the client says that it is a subagent
 * @param underWay whether calls may have come before it
 * @param named whether the client gave the conversation its name
 */
public record Lineage(String own, @Nullable String parent, boolean underWay, boolean named) {
    /** For a request that shows nothing of what came before. */
    public static final Lineage UNTOLD = new Lineage("", null, true, false);
}
