/** A recorded call as it is stored, and the queries that find calls. Other packages write and show them. */
@NullMarked
package dev.toolgate.app.events;

import org.jspecify.annotations.NullMarked;
