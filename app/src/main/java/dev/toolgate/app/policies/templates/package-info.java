/** Ready-made policies, read from the files of examples/templates. */
@NullMarked
package dev.toolgate.app.policies.templates;

import org.jspecify.annotations.NullMarked;
