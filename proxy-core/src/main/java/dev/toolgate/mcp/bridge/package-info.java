/** Makes an MCP server that speaks over standard input and output, or over the older HTTP+SSE, look like a Streamable HTTP server. */
@NullMarked
package dev.toolgate.mcp.bridge;

import org.jspecify.annotations.NullMarked;
