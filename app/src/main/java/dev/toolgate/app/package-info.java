/** The entry point, which starts and stops the parts in order. Each feature has a package below this one. */
@NullMarked
package dev.toolgate.app;

import org.jspecify.annotations.NullMarked;
