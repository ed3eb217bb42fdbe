/** Reads a shell command, without running it, and says what harm it would do. */
@NullMarked
package dev.toolgate.guard.shell;

import org.jspecify.annotations.NullMarked;
