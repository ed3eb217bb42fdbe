/**
 * The way from watching to enforcing: what shadow policies and rules would have blocked, and allow-lists drafted
 * from traffic.
 */
@NullMarked
package dev.toolgate.app.workbench.shadow;

import org.jspecify.annotations.NullMarked;
