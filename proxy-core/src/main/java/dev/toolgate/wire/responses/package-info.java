/** OpenAI Responses, which Codex speaks. */
@NullMarked
package dev.toolgate.wire.responses;

import org.jspecify.annotations.NullMarked;
