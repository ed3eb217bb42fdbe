/**
 * What the dashboard's pages share: their frame, the current tenant, and the reading of forms. A feature's own
 * controllers and forms live in its package.
 */
@NullMarked
package dev.toolgate.app.web;

import org.jspecify.annotations.NullMarked;
