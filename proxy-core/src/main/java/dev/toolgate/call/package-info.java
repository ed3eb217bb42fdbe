/** A tool and a call of it, apart from the format that carried them, and what the call does. */
@NullMarked
package dev.toolgate.call;

import org.jspecify.annotations.NullMarked;
