package dev.toolgate.app.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.ToolKind;
import dev.toolgate.json.Json;
import dev.toolgate.policy.Action;
import dev.toolgate.policy.CallFilter;
import dev.toolgate.policy.Condition;
import dev.toolgate.policy.Exemption;
import dev.toolgate.policy.Limits;
import dev.toolgate.policy.Rule;
import dev.toolgate.policy.TextPattern;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One rule, with its exceptions. */
public final class RuleFormat {
    private RuleFormat() {}

    /** Throws {@link InvalidDocumentException}. */
    public static Exemption parseException(String json) {
        return Documents.parse(json.getBytes(UTF_8), RuleFormat::exception);
    }

    public static ObjectNode write(Exemption exception) {
        return writeLimits(exception.limits(), writeFilter(exception.calls(), Json.object()));
    }

    /** A date is its start in UTC. Throws IllegalArgumentException, with words for the operator. */
    public static Instant readInstant(String text) {
        try {
            String time = text.strip().replace(' ', 'T');
            Instant instant = OffsetDateTime.parse(time.contains("T") ? time : time + "T00:00Z")
                    .toInstant();
            if (instant.isAfter(Instant.EPOCH) && instant.isBefore(Instant.parse("9999-01-01T00:00:00Z")))
                return instant;
        } catch (java.time.DateTimeException e) {
            throw new IllegalArgumentException(
                    Value.quote(text) + " is not a time with its zone, such as 2027-01-01T00:00:00Z", e);
        }
        throw new IllegalArgumentException("must lie between the years 1970 and 9999");
    }

    static Rule read(Value rule) {
        return rule.fields(fields -> new Rule(
                fields.get("id", Value::name, ""),
                filter(fields),
                fields.require("action", value -> value.choice(Action.class), Action.DENY),
                fields.optional("message", Value::text),
                limits(fields),
                fields.get("except", value -> value.list(RuleFormat::exception), List.of())));
    }

    static ObjectNode write(Rule rule) {
        ObjectNode json = Json.object();
        if (!rule.id().isBlank()) json.put("id", rule.id());
        if (rule.calls().kinds().isEmpty() && rule.when().stream().noneMatch(Condition.OnFact.class::isInstance))
            json.set("tool", PatternFormat.write(rule.tool()));
        writeFilter(rule.calls(), json).put("action", Value.word(rule.action()));
        if (rule.message() != null) json.put("message", rule.message());
        writeLimits(rule.limits(), json);
        rule.except().forEach(exception -> json.withArrayProperty("except").add(write(exception)));
        return json;
    }

    static CallFilter filter(Fields fields) {
        return new CallFilter(
                fields.narrowing("tool", PatternFormat::read, TextPattern.ANY),
                fields.narrowing("type", PatternFormat::read, TextPattern.ANY),
                Set.copyOf(fields.narrowing(
                        "kind",
                        value -> ConditionFormat.atLeastOne(value, "kind", item -> item.choice(ToolKind.class)),
                        List.of())),
                fields.narrowing("when", value -> value.list(item -> item.fields(ConditionFormat::read)), List.of()));
    }

    static ObjectNode writeFilter(CallFilter calls, ObjectNode json) {
        PatternFormat.put(json, "tool", calls.tool());
        PatternFormat.put(json, "type", calls.type());
        if (!calls.kinds().isEmpty())
            json.set(
                    "kind",
                    ConditionFormat.oneOrList(
                            calls.kinds().stream().sorted().map(Value::word).toList()));
        calls.when().forEach(condition -> json.withArrayProperty("when").add(ConditionFormat.write(condition)));
        return json;
    }

    private static Exemption exception(Value value) {
        Exemption exception = value.fields(fields -> new Exemption(filter(fields), limits(fields)));
        if (value.findings().clean()
                && exception.calls().equals(CallFilter.ANY)
                && exception.limits().agents().isAny()
                && exception.limits().until() == null)
            value.warn("this exception describes every call for good, so its rule never matches");
        return exception;
    }

    private static Limits limits(Fields fields) {
        return new Limits(
                fields.narrowing("agents", PatternFormat::read, TextPattern.ANY),
                fields.narrowing("until", value -> Optional.of(readInstant(value.text())), Optional.<Instant>empty())
                        .orElse(null),
                fields.optional("note", Value::text));
    }

    private static ObjectNode writeLimits(Limits limits, ObjectNode json) {
        PatternFormat.put(json, "agents", limits.agents());
        if (limits.until() != null) json.put("until", limits.until().toString());
        if (limits.note() != null) json.put("note", limits.note());
        return json;
    }
}
