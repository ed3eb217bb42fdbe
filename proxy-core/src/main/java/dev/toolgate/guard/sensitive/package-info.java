/** Finds keys, card numbers and personal data in text, and masks the secrets among them. Pure. */
@NullMarked
package dev.toolgate.guard.sensitive;

import org.jspecify.annotations.NullMarked;
