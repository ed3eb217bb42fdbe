/**
 * The record of calls and stripped definitions: written in batches behind the proxy, and read by the pages and the
 * admin API.
 */
@NullMarked
package dev.toolgate.app.events;

import org.jspecify.annotations.NullMarked;
