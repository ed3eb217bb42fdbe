package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One call under evaluation. Many rules read the same param, so the last look-up and its lower case are kept. */
public final class Evidence {
    private final Arguments arguments;
    private final CallCounts counts;
    private @Nullable ParamPath lastPath;
    private List<JsonNode> lastValues = List.of();
    private String lastText = "";
    private String lastLowered = "";

    Evidence(Arguments arguments, CallCounts counts) {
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

    String lowered(String text) {
        if (!text.equals(lastText)) {
            lastText = text;
            lastLowered = text.toLowerCase(Locale.ROOT);
        }
        return lastLowered;
    }
}
