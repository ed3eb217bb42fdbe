/** Patterns, conditions, rules and the one evaluator. Pure: no I/O, and time and counts are passed in. */
@NullMarked
package dev.toolgate.policy;

import org.jspecify.annotations.NullMarked;
