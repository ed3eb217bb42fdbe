package dev.toolgate.app.workbench.review;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.calls.RecordedCall;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.Fact;
import dev.toolgate.call.FactValue;
import dev.toolgate.call.Facts;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.guard.path.WorkingFolder;
import dev.toolgate.policy.ToolKinds;
import java.util.stream.Stream;

/** What a recorded call did, in a few words: "Ran", then "npm test". */
record Deed(String verb, String object) {
    private static final int MAX_CHARS = 300;

    static Deed of(RecordedCall call, ToolKinds kinds) {
        boolean ran = call.decision().verdict().letsThrough();
        var other = new Deed(ran ? "Called it with" : "Tried it with", call.preview());
        if (call.argumentsCut() || !call.argumentsReadable()) return other;
        var called = new ToolCall(call.tool(), Arguments.parse(call.arguments()));
        ToolEntry entry = kinds.entryOf(call.context().scope(false), called);
        var facts = new Facts(
                entry, called.arguments(), WorkingFolder.of(call.context().folder()));
        Deed deed =
                switch (entry.kind()) {
                    case SHELL ->
                        new Deed(
                                ran ? "Ran" : "Tried to run",
                                joined(
                                        entry.holding(ToolEntry.Holds.COMMANDS).stream()
                                                .flatMap(param -> param
                                                        .select(called.arguments()
                                                                .tree())
                                                        .stream())
                                                .flatMap(value ->
                                                        value.isArray() ? value.valueStream() : Stream.of(value))
                                                .map(JsonNode::asText),
                                        " "));
                    case READ -> new Deed(ran ? "Read" : "Tried to read", values(facts, Fact.PATHS));
                    case WRITE -> new Deed(ran ? "Wrote" : "Tried to write", values(facts, Fact.WRITES));
                    case WEB -> new Deed(ran ? "Contacted" : "Tried to contact", values(facts, Fact.HOSTS));
                    default -> other;
                };
        return deed.object.isEmpty() ? other : deed;
    }

    private static String values(Facts facts, Fact fact) {
        return joined(
                facts.of(fact).stream()
                        .filter(value -> !(value instanceof FactValue.Unread))
                        .map(FactValue::text)
                        .distinct(),
                ", ");
    }

    private static String joined(Stream<String> texts, String between) {
        String all = texts.limit(50).collect(joining(between));
        return ShownArguments.visible(all.length() > MAX_CHARS ? all.substring(0, MAX_CHARS) + "…" : all);
    }
}
