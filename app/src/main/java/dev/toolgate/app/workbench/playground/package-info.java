/** Tries a call against the live policies and says why it got its decision. Records nothing. */
@NullMarked
package dev.toolgate.app.workbench.playground;

import org.jspecify.annotations.NullMarked;
