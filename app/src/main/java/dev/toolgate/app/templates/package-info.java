/** Ready-made policies, read from the files of examples/templates. */
@NullMarked
package dev.toolgate.app.templates;

import org.jspecify.annotations.NullMarked;
