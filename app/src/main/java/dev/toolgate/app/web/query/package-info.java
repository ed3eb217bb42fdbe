/** A view's state in its URL: reading filters and time ranges, and writing links that change them. */
@NullMarked
package dev.toolgate.app.web.query;

import org.jspecify.annotations.NullMarked;
