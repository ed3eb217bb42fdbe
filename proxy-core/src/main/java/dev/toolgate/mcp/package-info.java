/**
 * The MCP gateway, for both eras of Streamable HTTP. A tools/call goes through policy, scan and rate limit; all
 * else passes through.
 */
@NullMarked
package dev.toolgate.mcp;

import org.jspecify.annotations.NullMarked;
