/** The immutable, compiled configuration that a request reads. The app builds one for each change and swaps it in. */
@NullMarked
package dev.toolgate.snapshot;

import org.jspecify.annotations.NullMarked;
