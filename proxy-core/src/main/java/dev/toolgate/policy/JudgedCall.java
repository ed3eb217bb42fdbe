package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Arguments;
import dev.toolgate.call.ParamPath;
import dev.toolgate.guard.shell.Inspection;
import dev.toolgate.guard.shell.Shell;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One call under evaluation. Many rules read the same param, so the last look-up and its lower case are kept. */
public final class JudgedCall {
    private final Arguments arguments;
    private final CallCounts counts;
    private final Map<JsonNode, Inspection> inspections = new HashMap<>(0);
    private @Nullable ParamPath lastPath;
    private List<JsonNode> lastValues = List.of();
    private String lastText = "";
    private String lastLowered = "";

    JudgedCall(Arguments arguments, CallCounts counts) {
        this.arguments = arguments;
        this.counts = counts;
    }

    CallCounts counts() {
        return counts;
    }

    List<JsonNode> valuesAt(ParamPath path) {
        if (!path.equals(lastPath)) {
            lastPath = path;
            lastValues = path.select(arguments.tree());
        }
        return lastValues;
    }

    /** The param that was looked up last. */
    String param() {
        return String.valueOf(lastPath);
    }

    /** A command, given as a string or an argument list, is parsed once however many rules ask. */
    Inspection inspect(JsonNode command) {
        return inspections.computeIfAbsent(
                command,
                value -> value.isArray()
                        ? Shell.inspect(
                                value.valueStream().map(JsonNode::asText).toList())
                        : Shell.inspect(value.asText()));
    }

    String lowered(String text) {
        if (!text.equals(lastText)) {
            lastText = text;
            lastLowered = text.toLowerCase(Locale.ROOT);
        }
        return lastLowered;
    }
}
