/** Who may use the dashboard and the admin API: operators, admin keys and their roles, and how a request is refused. */
@NullMarked
package dev.toolgate.app.access;

import org.jspecify.annotations.NullMarked;
