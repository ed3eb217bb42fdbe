/**
 * What a start needs before Spring: the flags, the data folder, the addresses, and failures worded for the
 * operator.
 */
@NullMarked
package dev.toolgate.app.launch;

import org.jspecify.annotations.NullMarked;
