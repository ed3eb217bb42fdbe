/** Stored policies, with their pages and their routes in the admin API. */
@NullMarked
package dev.toolgate.app.policies;

import org.jspecify.annotations.NullMarked;
