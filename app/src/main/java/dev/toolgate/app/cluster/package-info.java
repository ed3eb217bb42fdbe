/** What keeps this node's memory in step with the other nodes of its database. */
@NullMarked
package dev.toolgate.app.cluster;

import org.jspecify.annotations.NullMarked;
