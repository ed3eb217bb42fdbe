/** The proxy's listener: identifies the agent, routes the request and runs it through the other packages, one way. */
@NullMarked
package dev.toolgate.server;

import org.jspecify.annotations.NullMarked;
