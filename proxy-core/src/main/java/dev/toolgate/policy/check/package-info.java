/** What can be told of a set of policies before it is used: its failing saved tests, and its warnings. */
@NullMarked
package dev.toolgate.policy.check;

import org.jspecify.annotations.NullMarked;
