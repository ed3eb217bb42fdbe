/**
 * Codex's code mode, where the real calls are inside the JavaScript given to one tool. This is static reading, not
 * a sandbox.
 */
@NullMarked
package dev.toolgate.call.script;

import org.jspecify.annotations.NullMarked;
