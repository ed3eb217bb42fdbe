/** Benchmarks, one class for each, with what they share. All but {@code decide} drive the built jar from outside. */
@NullMarked
package dev.toolgate.bench;

import org.jspecify.annotations.NullMarked;
