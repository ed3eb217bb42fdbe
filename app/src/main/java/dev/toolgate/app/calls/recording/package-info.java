/** The way of a call from the proxy to PostgreSQL: the queue, the spool, the batches and roll-ups, and retention. */
@NullMarked
package dev.toolgate.app.calls.recording;

import org.jspecify.annotations.NullMarked;
