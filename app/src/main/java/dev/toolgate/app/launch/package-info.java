/** What a start needs before Spring: flags, the data folder, addresses and failures, and below it listeners, logs and secrets. */
@NullMarked
package dev.toolgate.app.launch;

import org.jspecify.annotations.NullMarked;
