/** Where a request goes, and how it is authorised there. */
@NullMarked
package dev.toolgate.provider;

import org.jspecify.annotations.NullMarked;
