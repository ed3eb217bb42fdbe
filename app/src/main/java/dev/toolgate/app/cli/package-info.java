/** The subcommands of {@code toolgate}: their flags, what they print and how they exit. None starts Spring. */
@NullMarked
package dev.toolgate.app.cli;

import org.jspecify.annotations.NullMarked;
