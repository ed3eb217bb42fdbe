/** The tools that agents are known to have. */
@NullMarked
package dev.toolgate.app.tools;

import org.jspecify.annotations.NullMarked;
