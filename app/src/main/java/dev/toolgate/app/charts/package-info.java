/** What any page needs to show figures over time: the range that was chosen, and a chart's data. */
@NullMarked
package dev.toolgate.app.charts;

import org.jspecify.annotations.NullMarked;
