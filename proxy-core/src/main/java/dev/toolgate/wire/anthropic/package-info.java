/** Anthropic Messages. */
@NullMarked
package dev.toolgate.wire.anthropic;

import org.jspecify.annotations.NullMarked;
