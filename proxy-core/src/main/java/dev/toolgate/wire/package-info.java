/**
 * What all wire formats share: request bodies, the framing of replies, and the reader that each format extends.
 * Each format has a package below this one. They read tools and calls and edit bodies and streams, and know nothing
 * of policies.
 */
@NullMarked
package dev.toolgate.wire;

import org.jspecify.annotations.NullMarked;
