/** Runs MCP servers that speak over standard input and output, and makes each look like a Streamable HTTP server. */
@NullMarked
package dev.toolgate.mcp.bridge;

import org.jspecify.annotations.NullMarked;
