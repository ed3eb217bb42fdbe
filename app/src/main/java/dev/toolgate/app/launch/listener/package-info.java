/** This node's two listeners: the way to its running proxy, and the admin port's TLS, forwarded headers and health checks. */
@NullMarked
package dev.toolgate.app.launch.listener;

import org.jspecify.annotations.NullMarked;
