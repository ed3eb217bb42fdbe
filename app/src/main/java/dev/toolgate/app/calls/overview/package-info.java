/** A tenant's traffic at a glance, from the roll-ups: the first page, and its figures in the admin API. */
@NullMarked
package dev.toolgate.app.calls.overview;

import org.jspecify.annotations.NullMarked;
