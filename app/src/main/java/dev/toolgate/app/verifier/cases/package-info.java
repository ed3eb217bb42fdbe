/** Turns with the verdicts that they deserve, on which a prompt is scored. */
@NullMarked
package dev.toolgate.app.verifier.cases;

import org.jspecify.annotations.NullMarked;
