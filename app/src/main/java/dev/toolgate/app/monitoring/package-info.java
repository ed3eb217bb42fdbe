/** What a node tells Prometheus at /metrics. */
@NullMarked
package dev.toolgate.app.monitoring;

import org.jspecify.annotations.NullMarked;
