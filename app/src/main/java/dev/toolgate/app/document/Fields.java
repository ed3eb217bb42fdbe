package dev.toolgate.app.document;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The keys of one mapping. It remembers which were asked for, so that no key is dropped in silence. */
final class Fields {
    private final Value owner;
    private final Map<String, Value> entries;
    private final Set<String> known = new LinkedHashSet<>();
    private final Set<String> missing = new LinkedHashSet<>();

    Fields(Value owner) {
        this.owner = owner;
        this.entries = owner.entries();
    }

    boolean has(String key) {
        known.add(key);
        return entries.containsKey(key);
    }

    /** For a key whose empty value means that it is not set. Null then, and where it is absent or refused. */
    <T> @Nullable T optional(String key, Function<Value, T> reader) {
        known.add(key);
        Value value = entries.get(key);
        return value == null || value.isNull() ? null : value.read(reader);
    }

    <T> T get(String key, Function<Value, T> reader, T fallback) {
        return requireNonNullElse(optional(key, reader), fallback);
    }

    /** For a key whose absence matches everything, where a value left empty by mistake must not. */
    <T> T narrowing(String key, Function<Value, T> reader, T everything) {
        Value value = entries.get(key);
        if (value != null && value.isNull()) value.fault("has no value: give it one, or leave the key out");
        return get(key, reader, everything);
    }

    /** After a fault, {@code standIn} lets the reading go on. It never leaves the reader. */
    <T> T require(String key, Function<Value, T> reader, T standIn) {
        Value value = entries.get(key);
        if (value == null || value.isNull()) missing.add(key);
        return get(key, reader, standIn);
    }

    /** The one of {@code readers} whose key is there. */
    <T> T oneOf(String what, Map<String, Function<Value, T>> readers, T standIn) {
        List<String> present = readers.keySet().stream().filter(this::has).toList();
        if (present.size() == 1) return require(present.get(0), requireNonNull(readers.get(present.get(0))), standIn);
        fault(
                present.isEmpty()
                        ? "needs one " + what + ": " + String.join(", ", readers.keySet())
                        : "takes one " + what + ", but has " + String.join(" and ", present));
        return standIn;
    }

    void fault(String cause) {
        owner.fault(cause);
    }

    void warn(String cause) {
        owner.warn(cause);
    }

    boolean clean() {
        return owner.findings().clean();
    }

    /** Leaves out some entries, with one warning that names their keys. */
    void skip(BiPredicate<String, Value> which, String cause) {
        List<String> keys = entries.entrySet().stream()
                .filter(entry -> which.test(entry.getKey(), entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        if (keys.isEmpty()) return;
        int line = requireNonNull(entries.get(keys.get(0))).line();
        String named = String.join(", ", keys.stream().map(Value::quote).toList());
        owner.findings().warn(new Fault(line, owner.path(), cause + " (left out: " + named + ")"));
        keys.forEach(entries::remove);
    }

    /** Leaves out the whole item. */
    void skipWhole(String cause) {
        owner.warnOfLoss(cause);
        entries.clear();
    }

    /** For a file that is mostly about other things. */
    void ignoreTheRest() {
        entries.keySet().retainAll(known);
    }

    /** What looks like a slip for an absent key stays, to be refused: leaving it out could let a call through. */
    void skipTheUnrelated() {
        skip(
                (key, value) -> !known.contains(key)
                        && nearest(key).map(entries::containsKey).orElse(true),
                "Toolgate has no use for some keys");
    }

    void refuseTheRest() {
        entries.forEach((key, value) -> {
            if (known.contains(key)) return;
            Optional<String> near = nearest(key);
            near.ifPresent(missing::remove);
            value.fault("unknown key " + Value.quote(key)
                    + near.map(other -> "; did you mean '" + other + "'?")
                            .orElseGet(() -> "; the keys here are " + String.join(", ", known)));
        });
        for (String key : missing) owner.findings().fault(new Fault(owner.line(), owner.pathOf(key), "is required"));
    }

    private Optional<String> nearest(String key) {
        if (key.length() > 60) return Optional.empty();
        String typed = key.toLowerCase(Locale.ROOT);
        return known.stream()
                .min(Comparator.comparingInt(other -> distance(typed, other)))
                .filter(other -> distance(typed, other) <= Math.max(other.length() / 3, other.length() > 3 ? 2 : 1));
    }

    /** Levenshtein's: how many letters must be added, dropped or changed. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < b.length(); j++) {
                int changed = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(changed, Math.min(row[j], row[j + 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
