/** What a node tells Prometheus at /metrics. */
@NullMarked
package dev.toolgate.app.cluster.monitoring;

import org.jspecify.annotations.NullMarked;
