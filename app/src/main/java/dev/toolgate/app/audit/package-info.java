/** The audit log: who signed in, changed or exported something, or was refused. */
@NullMarked
package dev.toolgate.app.audit;

import org.jspecify.annotations.NullMarked;
