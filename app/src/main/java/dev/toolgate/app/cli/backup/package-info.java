/** Copies all that a Toolgate keeps into one archive, and back. It knows no table by name, and runs without a node. */
@NullMarked
package dev.toolgate.app.cli.backup;

import org.jspecify.annotations.NullMarked;
