package dev.toolgate.app.approvals;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the inbox. Its texts are masked and cut; only {@link CallIdentity} saw them whole.
 *
 * @param server the MCP server, or empty
 * @param held whether a client is waiting now
 * @param state pending, approved, denied or used
 */
record Approval(
        UUID id,
        Instant time,
        Instant expires,
        String state,
        boolean held,
        String agent,
        boolean verified,
        String server,
        String model,
        String conversation,
        String tool,
        @Nullable String namespace,
        @JsonIgnore String argumentsText,
        boolean argumentsReadable,
        boolean argumentsCut,
        boolean argumentsMasked,
        @Nullable String script,
        boolean scriptCut,
        @Nullable String policy,
        @Nullable String rule,
        @Nullable String decidedBy) {

    /** An object; or the text, where that is cut or is not JSON. */
    @JsonProperty
    JsonNode arguments() {
        JsonNode tree = argumentsReadable && !argumentsCut ? Json.tryRead(argumentsText) : null;
        return tree != null ? tree : TextNode.valueOf(argumentsText);
    }

    public ShownArguments shown() {
        return ShownArguments.of(argumentsText, argumentsReadable && !argumentsCut);
    }

    public String shownTool() {
        return ShownArguments.visible(namespace == null ? tool : namespace + " / " + tool);
    }

    public @Nullable String shownScript() {
        return script == null ? null : ShownArguments.visible(script);
    }

    /** While a client waits: when it will be refused. The entry outlasts that by an hour. */
    public Instant waitEnds() {
        return expires.minus(Duration.ofHours(1));
    }
}
