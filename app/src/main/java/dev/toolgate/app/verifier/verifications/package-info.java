/**
 * What the quality verifier did: its records, their figures and pages, and operators' notes for a conversation's
 * next turn.
 */
@NullMarked
package dev.toolgate.app.verifier.verifications;

import org.jspecify.annotations.NullMarked;
