/** Each tenant's verifier settings, and what flags put in their place. */
@NullMarked
package dev.toolgate.app.verifier;

import org.jspecify.annotations.NullMarked;
