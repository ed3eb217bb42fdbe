/** The Calls pages and their routes in the admin API: lists, marks, timelines and exports. */
@NullMarked
package dev.toolgate.app.workbench.review;

import org.jspecify.annotations.NullMarked;
