package dev.toolgate.app.configuration;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A change under way. Only {@link Changes} makes one, so a method that takes it runs under the writers' lock. */
public final class Change {
    public enum Effect {
        CREATED,
        UPDATED,
        DELETED,
        REORDERED,
        RESTORED
    }

    /**
     * One thing that a change does.
     *
     * @param kind such as {@code policy} or {@code upstream}
     */
    public record Item(String kind, String name, Effect effect) {
        @Override
        public String toString() {
            return effect.name().toLowerCase(Locale.ROOT) + " " + kind + " '" + name + "'";
        }
    }

    private final String tenant;
    private final List<Item> items = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    Change(String tenant) {
        this.tenant = tenant;
    }

    public String tenant() {
        return tenant;
    }

    /** Every write must be noted: a change with no items is rolled back. */
    public void note(String kind, String name, Effect effect) {
        items.add(new Item(kind, name, effect));
    }

    public void warn(String warning) {
        warnings.add(warning);
    }

    public List<Item> items() {
        return List.copyOf(items);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }
}
