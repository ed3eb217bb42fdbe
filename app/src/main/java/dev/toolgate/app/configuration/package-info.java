/**
 * The live snapshot, and the one way to change what it is built from. It knows no feature: each adds its own {@link
 * dev.toolgate.app.configuration.SnapshotPart}.
 */
@NullMarked
package dev.toolgate.app.configuration;

import org.jspecify.annotations.NullMarked;
