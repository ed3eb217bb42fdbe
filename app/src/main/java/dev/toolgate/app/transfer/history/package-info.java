/** Who changed what and when: each revision's document, its diff, and the way back to it. */
@NullMarked
package dev.toolgate.app.transfer.history;

import org.jspecify.annotations.NullMarked;
