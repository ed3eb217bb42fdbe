package dev.toolgate.app.web;

import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.document.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ResponseStatusException;

/** What is wrong with a form, by the name of the field. A form collects all its faults before it is shown again. */
public final class FieldErrors {
    private final Map<String, String> byField;
    private final String prefix;

    public FieldErrors() {
        this(new HashMap<>(), "");
    }

    private FieldErrors(Map<String, String> byField, String prefix) {
        this.byField = byField;
        this.prefix = prefix;
    }

    /** The same errors, for a part of the form whose fields are named {@code part.field}. */
    public FieldErrors in(String part) {
        return new FieldErrors(byField, prefix + part + ".");
    }

    public void add(String field, String message) {
        byField.putIfAbsent(prefix + field, StringUtils.capitalize(message));
    }

    /** Refuses the whole form for a reason that belongs to no field. */
    public void refuse(String message) {
        add("", message);
    }

    /** Puts each fault beside the field that {@code fieldAt} gives for its path, or with none at the top. */
    public void addAll(List<Fault> faults, Function<String, @Nullable String> fieldAt) {
        List<String> general = new ArrayList<>();
        for (Fault fault : faults) {
            String field = fieldAt.apply(fault.path());
            if (field == null) general.add(fault + ".");
            else add(field, fault.cause() + ".");
        }
        if (!general.isEmpty()) refuse(String.join(" ", general));
    }

    /** The value; or null, and its IllegalArgumentException, or a service's 400 or 409, becomes the field's error. */
    public <T> @Nullable T read(String field, Supplier<T> value) {
        try {
            return value.get();
        } catch (ResponseStatusException e) {
            if (e.getStatusCode() != HttpStatus.BAD_REQUEST && e.getStatusCode() != HttpStatus.CONFLICT) throw e;
            add(field, requireNonNullElse(e.getReason(), "This cannot be used."));
        } catch (NumberFormatException e) {
            add(field, "Enter a number.");
        } catch (IllegalArgumentException e) {
            add(field, requireNonNullElse(e.getMessage(), "This cannot be read."));
        }
        return null;
    }

    /** Reads each item of a list, and leaves out those that could not be read. */
    public <F, T> List<T> readEach(String list, List<F> items, BiFunction<F, FieldErrors, @Nullable T> reader) {
        List<T> values = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            T value = reader.apply(items.get(i), in(list + "[" + i + "]"));
            if (value != null) values.add(value);
        }
        return values;
    }

    public @Nullable String at(String field) {
        return byField.get(prefix + field);
    }

    public boolean any() {
        return !byField.isEmpty();
    }

    public String summary() {
        String marked = byField.size() == 1 ? "One field needs" : byField.size() + " fields need";
        return "Not saved. " + byField.getOrDefault("", marked + " a change.");
    }
}
