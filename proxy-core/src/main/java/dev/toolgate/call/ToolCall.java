package dev.toolgate.call;

/** One call, apart from the format that carried it. */
public record ToolCall(Tool tool, Arguments arguments) {}
