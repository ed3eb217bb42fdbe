/** The admin port's listener, ahead of any login or page: TLS, forwarded headers and the health checks. */
@NullMarked
package dev.toolgate.app.listener;

import org.jspecify.annotations.NullMarked;
