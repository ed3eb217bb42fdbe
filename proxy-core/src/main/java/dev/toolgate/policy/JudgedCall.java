package dev.toolgate.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.call.Facts;
import dev.toolgate.call.ParamPath;
import dev.toolgate.call.ToolCall;
import dev.toolgate.call.ToolEntry;
import dev.toolgate.guard.path.WorkingFolder;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One call under evaluation. Many rules read the same param, so the last look-up and its lower case are kept. */
public final class JudgedCall {
    private final ToolCall call;
    private final ToolEntry entry;
    private final Situation situation;
    private @Nullable Facts facts;
    private boolean earlier;
    private @Nullable ParamPath lastPath;
    private List<JsonNode> lastValues = List.of();
    private String lastText = "";
    private String lastLowered = "";

    JudgedCall(ToolCall call, ToolEntry entry, Situation situation) {
        this.call = call;
        this.entry = entry;
        this.situation = situation;
    }

    /**
     * From now on it is asked about as a later call's past. A command then is what it looks like: that {@code ./gradlew}
     * could be any program is a reason not to allow it, and none to doubt that the tests were run.
     */
    JudgedCall asEarlier() {
        earlier = true;
        return this;
    }

    boolean isEarlier() {
        return earlier;
    }

    ToolCall call() {
        return call;
    }

    ToolEntry entry() {
        return entry;
    }

    Situation situation() {
        return situation;
    }

    WorkingFolder folder() {
        return situation.folder();
    }

    Facts facts() {
        if (facts == null) facts = new Facts(entry, call.arguments(), situation.folder());
        return facts;
    }

    List<JsonNode> valuesAt(ParamPath path) {
        if (!path.equals(lastPath)) {
            lastPath = path;
            lastValues = path.select(call.arguments().tree());
        }
        return lastValues;
    }

    /** Whether this value of the param that was looked up last is one program's arguments. */
    boolean isArgumentList(JsonNode value) {
        return Facts.isArgumentList(value, String.valueOf(lastPath));
    }

    String lowered(String text) {
        if (!text.equals(lastText)) {
            lastText = text;
            lastLowered = text.toLowerCase(Locale.ROOT);
        }
        return lastLowered;
    }
}
