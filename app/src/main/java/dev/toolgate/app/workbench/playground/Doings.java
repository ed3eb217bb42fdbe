package dev.toolgate.app.workbench.playground;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.call.Fact;
import dev.toolgate.call.FactValue;
import dev.toolgate.call.Facts;
import dev.toolgate.call.ToolKind;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a call does, as the API and the pages show it. */
record Doings(ToolKind kind, boolean guessed, Map<String, List<String>> facts, List<String> unread) {
    private static final int MAX_VALUES = 200;

    static Doings of(Facts facts) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        Set<String> unread = new LinkedHashSet<>();
        for (Fact fact : Fact.values()) {
            values.put(
                    StoredText.of(fact),
                    facts.of(fact).stream()
                            .filter(value -> !(value instanceof FactValue.Unread))
                            .map(FactValue::text)
                            .filter(text -> !text.isEmpty())
                            .distinct()
                            .limit(MAX_VALUES)
                            .toList());
            for (FactValue value : facts.of(fact)) {
                if (value instanceof FactValue.Unread rest) unread.add(rest.why());
            }
        }
        return new Doings(facts.kind(), facts.areGuessed(), values, List.copyOf(unread));
    }

    /** The rows of a page, which leaves out the paths that it has under another heading. */
    public Map<String, List<String>> shown() {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        rows.put("Runs", facts.getOrDefault("commands", List.of()));
        rows.put("Reads", facts.getOrDefault("reads", List.of()));
        rows.put("Writes", facts.getOrDefault("writes", List.of()));
        rows.put(
                "Works in",
                facts.getOrDefault("paths", List.of()).stream()
                        .filter(path -> rows.values().stream().noneMatch(others -> others.contains(path)))
                        .toList());
        rows.put("Contacts", facts.getOrDefault("hosts", List.of()));
        rows.values().removeIf(List::isEmpty);
        return rows;
    }
}
