/** Where an operator looks into calls and tries changes: review, the playground, replay and shadow reports. */
@NullMarked
package dev.toolgate.app.workbench;

import org.jspecify.annotations.NullMarked;
