/** All that the data path asks of the app, and what it reports. No method of these may block. */
@NullMarked
package dev.toolgate.spi;

import org.jspecify.annotations.NullMarked;
