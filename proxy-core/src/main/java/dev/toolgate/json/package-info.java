/** JSON as a proxy needs it: trees that keep key order and number text, and that remember a repeated key. */
@NullMarked
package dev.toolgate.json;

import org.jspecify.annotations.NullMarked;
