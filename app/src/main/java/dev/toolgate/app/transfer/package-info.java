/** Import and export: a whole document into the stored configuration, and out of it. */
@NullMarked
package dev.toolgate.app.transfer;

import org.jspecify.annotations.NullMarked;
