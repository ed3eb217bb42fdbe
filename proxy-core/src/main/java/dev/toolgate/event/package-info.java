/** What the data path reports, and the sink through which it leaves proxy-core. */
@NullMarked
package dev.toolgate.event;

import org.jspecify.annotations.NullMarked;
