/** Agents and their keys: who may call the proxy, under which name and tenant. */
@NullMarked
package dev.toolgate.app.agents;

import org.jspecify.annotations.NullMarked;
