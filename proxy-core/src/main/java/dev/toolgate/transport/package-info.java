/**
 * Moves bytes without blocking: the client's request and reply, and pooled connections to providers. All the work
 * for one request stays on the I/O thread that accepted it, so nothing here takes a lock.
 */
@NullMarked
package dev.toolgate.transport;

import org.jspecify.annotations.NullMarked;
