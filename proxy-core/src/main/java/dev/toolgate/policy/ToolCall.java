package dev.toolgate.policy;

/** One call, apart from the format that carried it. */
public record ToolCall(Tool tool, Arguments arguments) {}
