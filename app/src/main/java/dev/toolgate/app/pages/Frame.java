package dev.toolgate.app.pages;

/** What the layout needs on every page; it is in the model as {@code frame}. */
public record Frame(String operator, String tenant, String path) {
    public boolean isAt(String section) {
        return path.equals(section) || path.startsWith(section + "/");
    }
}
