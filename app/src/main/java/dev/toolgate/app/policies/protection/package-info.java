/** Whether a tenant's policies stop the losses that matter most, and the one step that makes them. */
@NullMarked
package dev.toolgate.app.policies.protection;

import org.jspecify.annotations.NullMarked;
