/** Calls that an {@code ask} rule holds: their wait, the operator's inbox, and the webhook that announces them. */
@NullMarked
package dev.toolgate.app.approvals;

import org.jspecify.annotations.NullMarked;
