/**
 * The quality verifier: on a schedule, holds a reply while a second model checks it, and asks the first again if
 * that one steers.
 */
@NullMarked
package dev.toolgate.verifier;

import org.jspecify.annotations.NullMarked;
