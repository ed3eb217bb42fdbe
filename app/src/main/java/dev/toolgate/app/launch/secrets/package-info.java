/** Encryption of the secrets that the database holds. */
@NullMarked
package dev.toolgate.app.launch.secrets;

import org.jspecify.annotations.NullMarked;
