package dev.toolgate.app.web;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/**
 * A posted form, whose fields have names such as {@code rules[0].when[1].param}.
 *
 * <p>The field {@code edit} asks for a change to one list instead of a save: {@code add rules}, {@code remove rules[2]}
 * or {@code raise rules[2]}. It is applied as that list is read. An added item is read from no fields at all, so a
 * form's defaults are those of its reader.
 */
public final class Submitted {
    public static final Submitted NOTHING = new Submitted(Map.of());

    private final NavigableMap<String, String> fields;
    private final String prefix;

    public Submitted(Map<String, String> fields) {
        this(new TreeMap<>(fields), "");
    }

    private Submitted(NavigableMap<String, String> fields, String prefix) {
        this.fields = fields;
        this.prefix = prefix;
    }

    public boolean isEdit() {
        return fields.containsKey("edit");
    }

    public Submitted in(String part) {
        return new Submitted(fields, prefix + part + ".");
    }

    /** As it was typed, but for the line ends that a browser rewrites. */
    public String text(String field) {
        return fields.getOrDefault(prefix + field, "").replace("\r\n", "\n");
    }

    public boolean checked(String field) {
        return fields.containsKey(prefix + field);
    }

    public <E extends Enum<E>> E choice(String field, E absent) {
        String name = text(field);
        try {
            return name.isEmpty() ? absent : Enum.valueOf(absent.getDeclaringClass(), name);
        } catch (IllegalArgumentException e) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "'" + name + "' is no choice for " + field + ".", e);
        }
    }

    public <T> List<T> list(String list, Function<Submitted, T> reader) {
        List<T> items = new ArrayList<>();
        for (int i = 0; in(list + "[" + i + "]").exists(); i++) items.add(reader.apply(in(list + "[" + i + "]")));

        String edit = fields.getOrDefault("edit", "");
        if (edit.equals("add " + prefix + list)) items.add(reader.apply(NOTHING));
        for (int i = 0; i < items.size(); i++) {
            String item = prefix + list + "[" + i + "]";
            if (edit.equals("remove " + item)) items.remove(i);
            if (edit.equals("raise " + item) && i > 0) Collections.swap(items, i, i - 1);
        }
        return items;
    }

    private boolean exists() {
        String next = fields.ceilingKey(prefix);
        return next != null && next.startsWith(prefix);
    }
}
