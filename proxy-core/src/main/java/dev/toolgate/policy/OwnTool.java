package dev.toolgate.policy;

import dev.toolgate.call.ToolEntry;

/** An operator's addition to the catalog. */
public record OwnTool(TextPattern tool, ToolEntry entry) {}
