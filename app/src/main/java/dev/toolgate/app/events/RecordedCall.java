package dev.toolgate.app.events;

import dev.toolgate.event.CallEvent;
import dev.toolgate.event.Context;
import dev.toolgate.event.Origin;
import dev.toolgate.event.Outcome;
import dev.toolgate.policy.Arguments;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Tool;
import dev.toolgate.policy.Verdict;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A call as it is stored. A name that does not apply, such as the model of an MCP call, is empty.
 *
 * @param arguments JSON if they were readable and are not cut; otherwise the text as far as it was kept
 * @param would what enforcing a shadow policy would have decided, where that differs
 */
public record RecordedCall(
        UUID id,
        Instant time,
        Outcome outcome,
        Context context,
        Origin origin,
        Tool tool,
        String arguments,
        boolean argumentsReadable,
        boolean argumentsCut,
        Ruling decision,
        @Nullable Ruling would) {

    /** A decision, with its policy by name. */
    public record Ruling(
            Verdict verdict,
            @Nullable String policy,
            @Nullable String rule,
            @Nullable String message) {
        private static final int MAX_MESSAGE_BYTES = 8 << 10;

        static Ruling of(Decision decision) {
            String message = decision.message();
            return new Ruling(
                    decision.verdict(),
                    decision.policyName(),
                    decision.rule(),
                    message == null ? null : StoredText.cut(message, MAX_MESSAGE_BYTES));
        }
    }

    /** Keeps no tree of the arguments, so that a waiting call's size is known and small. */
    static RecordedCall of(UUID id, CallEvent event, int maxArgumentBytes) {
        Arguments arguments = event.call().arguments();
        String whole = arguments.text();
        String kept = StoredText.cut(whole, maxArgumentBytes);
        Tool tool = event.call().tool();
        Decision would = event.decision().would();
        return new RecordedCall(
                id,
                event.time(),
                event.outcome(),
                StoredText.names(event.context()),
                event.origin(),
                new Tool(
                        StoredText.name(tool.name()),
                        tool.namespace() == null ? null : StoredText.name(tool.namespace()),
                        StoredText.name(tool.type())),
                kept,
                arguments.readable(),
                kept.length() < whole.length(),
                Ruling.of(event.decision()),
                would == null ? null : Ruling.of(would));
    }
}
