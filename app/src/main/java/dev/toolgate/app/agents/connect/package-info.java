/** The Connect page, which shows how to point an agent at the proxy. */
@NullMarked
package dev.toolgate.app.agents.connect;

import org.jspecify.annotations.NullMarked;
