/** Benchmarks, one class for each. They drive the built jar from outside. */
@NullMarked
package dev.toolgate.bench;

import org.jspecify.annotations.NullMarked;
