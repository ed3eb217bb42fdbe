/** Calls that Cline, Roo Code and Kilo Code write into a reply's text, as XML that need not be well formed. */
@NullMarked
package dev.toolgate.wire.xml;

import org.jspecify.annotations.NullMarked;
