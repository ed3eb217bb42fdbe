/**
 * The demo: a scripted provider, an MCP server and a few agents. They reach Toolgate over its public routes alone,
 * and nothing that the scripted model calls is ever run.
 */
@NullMarked
package dev.toolgate.demo;

import org.jspecify.annotations.NullMarked;
