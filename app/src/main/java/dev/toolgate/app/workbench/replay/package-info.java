/** Judges recorded calls again under draft policies, to show what a save would have changed. */
@NullMarked
package dev.toolgate.app.workbench.replay;

import org.jspecify.annotations.NullMarked;
