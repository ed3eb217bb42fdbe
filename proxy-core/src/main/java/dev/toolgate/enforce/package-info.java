/** Joins the wire formats to the policies: strips definitions, holds and judges calls, and writes the refusal. */
@NullMarked
package dev.toolgate.enforce;

import org.jspecify.annotations.NullMarked;
