/** OpenAI Chat Completions, and the many providers that copy it loosely. */
@NullMarked
package dev.toolgate.wire.chat;

import org.jspecify.annotations.NullMarked;
