/** Why a request could not be served, named by who failed. */
@NullMarked
package dev.toolgate.failure;

import org.jspecify.annotations.NullMarked;
