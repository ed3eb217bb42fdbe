/** The MCP servers behind the gateway: their settings, their health, and the scan of their tools. */
@NullMarked
package dev.toolgate.app.mcp;

import org.jspecify.annotations.NullMarked;
