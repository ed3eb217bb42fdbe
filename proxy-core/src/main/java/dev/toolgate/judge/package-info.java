/** The evaluator, joined to counts, approvals and the record. */
@NullMarked
package dev.toolgate.judge;

import org.jspecify.annotations.NullMarked;
