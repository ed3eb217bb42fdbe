/**
 * Tells by its text whether a path leaves a set of folders. The files are on the agent's machine, so nothing is
 * looked up. Pure.
 */
@NullMarked
package dev.toolgate.guard.path;

import org.jspecify.annotations.NullMarked;
