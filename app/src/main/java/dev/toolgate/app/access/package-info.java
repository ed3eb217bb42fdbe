/** Who may use the dashboard and the admin API, and how each of the two refuses a request. */
@NullMarked
package dev.toolgate.app.access;

import org.jspecify.annotations.NullMarked;
