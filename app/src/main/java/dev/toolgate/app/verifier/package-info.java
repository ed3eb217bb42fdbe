/** The quality verifier as an operator sees it: its settings here, and its prompts and verifications below. */
@NullMarked
package dev.toolgate.app.verifier;

import org.jspecify.annotations.NullMarked;
