package dev.toolgate.app.web;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the layout needs on every page; it is in the model as {@code frame}.
 *
 * @param posted whether the page answers a form
 */
public record PageFrame(
        String operator, String tenant, boolean observed, List<String> tenants, String path, boolean posted) {
    /** The first step after {@code /ui/}. */
    public String section() {
        return path.replaceFirst("^/ui/?([^/]*).*", "$1");
    }

    public boolean isAt(String section) {
        // A conversation's page has its address among the calls'.
        String place = path.equals("/ui/calls/timeline") ? "/ui/conversations" : path;
        return place.equals(section) || place.startsWith(section + "/");
    }

    public List<Section> sections() {
        return Section.ALL;
    }

    /** The tab of this section that the page belongs to; null if it is in another section. */
    public Section.@Nullable Tab tabIn(Section section) {
        return section.tabs().stream()
                .filter(tab -> isAt(tab.under()))
                .max(Comparator.comparingInt(tab -> tab.under().length()))
                .orElse(null);
    }
}
