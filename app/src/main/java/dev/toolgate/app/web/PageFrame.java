package dev.toolgate.app.web;

import java.util.List;

/** What the layout needs on every page; it is in the model as {@code frame}. */
public record PageFrame(String operator, String tenant, boolean observed, List<String> tenants, String path) {
    /** The first step after {@code /ui/}. */
    public String section() {
        return path.replaceFirst("^/ui/?([^/]*).*", "$1");
    }

    public boolean isAt(String section) {
        return path.equals(section) || path.startsWith(section + "/");
    }
}
