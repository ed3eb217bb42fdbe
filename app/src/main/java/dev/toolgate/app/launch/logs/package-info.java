/** How log lines reach the console: as text or JSON, and without holding up the thread that logs. */
@NullMarked
package dev.toolgate.app.launch.logs;

import org.jspecify.annotations.NullMarked;
