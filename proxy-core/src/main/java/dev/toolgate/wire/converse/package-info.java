/** Bedrock's Converse API. */
@NullMarked
package dev.toolgate.wire.converse;

import org.jspecify.annotations.NullMarked;
