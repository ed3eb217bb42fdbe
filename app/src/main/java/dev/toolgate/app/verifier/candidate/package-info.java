/** A draft prompt that runs in shadow beside the published one. */
@NullMarked
package dev.toolgate.app.verifier.candidate;

import org.jspecify.annotations.NullMarked;
