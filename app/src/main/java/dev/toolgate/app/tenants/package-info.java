/** Tenants and their defaults. */
@NullMarked
package dev.toolgate.app.tenants;

import org.jspecify.annotations.NullMarked;
