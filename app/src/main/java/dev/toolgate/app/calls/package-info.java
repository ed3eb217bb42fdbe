/** A recorded call as it is stored, and the queries that find calls. Its sub-packages write them, and add them up. */
@NullMarked
package dev.toolgate.app.calls;

import org.jspecify.annotations.NullMarked;
