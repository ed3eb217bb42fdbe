/** The readers of shell commands, paths and secrets, and what they share. */
@NullMarked
package dev.toolgate.guard;

import org.jspecify.annotations.NullMarked;
