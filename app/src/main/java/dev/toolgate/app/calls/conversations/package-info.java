/** The list of conversations, each with its counts. */
@NullMarked
package dev.toolgate.app.calls.conversations;

import org.jspecify.annotations.NullMarked;
