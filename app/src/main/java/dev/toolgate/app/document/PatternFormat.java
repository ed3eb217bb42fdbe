package dev.toolgate.app.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Term;
import dev.toolgate.policy.TextPattern;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A pattern: a glob, {@code {glob|regex|search: ..., case_sensitive: ...}}, or a list of these. */
final class PatternFormat {
    private PatternFormat() {}

    static TextPattern read(Value value) {
        if (value.node() instanceof DocumentNode.Sequence list && list.items().isEmpty())
            value.warn("an empty list matches nothing");
        return new TextPattern(value.list(PatternFormat::term));
    }

    static JsonNode write(TextPattern pattern) {
        List<JsonNode> terms =
                pattern.terms().stream().map(PatternFormat::writeTerm).toList();
        return terms.size() == 1 ? terms.get(0) : Json.array().addAll(terms);
    }

    /** Leaves out a pattern that is the default. */
    static void put(ObjectNode into, String key, TextPattern pattern) {
        if (!pattern.equals(TextPattern.ANY)) into.set(key, write(pattern));
    }

    private static Term term(Value value) {
        if (!(value.node() instanceof DocumentNode.Mapping)) return new Term(Term.Kind.GLOB, value.text(), false);
        return value.fields(fields -> {
            boolean caseSensitive = fields.get("case_sensitive", Value::bool, false);
            Map<String, Function<Value, Term>> forms = new LinkedHashMap<>();
            for (Term.Kind kind : Term.Kind.values())
                forms.put(Value.word(kind), text -> new Term(kind, text.text(), caseSensitive));
            return fields.oneOf("form", forms, TextPattern.ANY.terms().get(0));
        });
    }

    private static JsonNode writeTerm(Term term) {
        if (term.kind() == Term.Kind.GLOB && !term.caseSensitive()) return TextNode.valueOf(term.text());
        ObjectNode json = Json.object().put(Value.word(term.kind()), term.text());
        return term.caseSensitive() ? json.put("case_sensitive", true) : json;
    }
}
