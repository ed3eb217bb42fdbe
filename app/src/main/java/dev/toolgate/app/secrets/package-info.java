/** Encryption of the secrets that the database holds. */
@NullMarked
package dev.toolgate.app.secrets;

import org.jspecify.annotations.NullMarked;
