/** The tools that agents are known to have. */
@NullMarked
package dev.toolgate.app.calls.tools;

import org.jspecify.annotations.NullMarked;
