/** The verifier's prompts: their versions, the editor, and trials of a draft. */
@NullMarked
package dev.toolgate.app.verifier.prompts;

import org.jspecify.annotations.NullMarked;
