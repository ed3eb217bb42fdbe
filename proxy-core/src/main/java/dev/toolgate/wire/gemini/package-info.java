/** Gemini generateContent. The API takes each key in camel case or snake case, and a lone object in place of a list. */
@NullMarked
package dev.toolgate.wire.gemini;

import org.jspecify.annotations.NullMarked;
