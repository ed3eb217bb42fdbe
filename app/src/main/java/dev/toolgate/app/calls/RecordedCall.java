package dev.toolgate.app.calls;

import dev.toolgate.call.Arguments;
import dev.toolgate.call.Tool;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Verdict;
import dev.toolgate.spi.CallEvent;
import dev.toolgate.spi.Context;
import dev.toolgate.spi.Origin;
import dev.toolgate.spi.Outcome;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A call as it is stored. A name that does not apply, such as the model of an MCP call, is empty.
 *
 * @param arguments JSON if they were readable and are not cut; otherwise the text as far as it was kept
 * @param argumentsMasked whether a secret in them was replaced, so that they are not quite what was judged
 * @param cause null for most calls that the first release recorded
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
        boolean argumentsMasked,
        Ruling decision,
        Decision.@Nullable Cause cause,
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

    /** A call for the queue, with no tree of the arguments, so that its size is known and small. They are not masked until {@link #stored}. */
    public static RecordedCall waiting(UUID id, CallEvent event, int maxArgumentBytes) {
        Arguments arguments = event.call().arguments();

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
                StoredText.start(arguments.text(), maxArgumentBytes),
                arguments.readable(),
                false,
                false,
                Ruling.of(event.decision()),
                event.decision().cause(),
                would == null ? null : Ruling.of(would));
    }

    /** Masks and cuts the arguments, which is work for the writer's thread. */
    public RecordedCall stored(int maxArgumentBytes) {
        StoredText.Kept kept = StoredText.keep(arguments, maxArgumentBytes);
        return new RecordedCall(
                id,
                time,
                outcome,
                context,
                origin,
                tool,
                kept.text(),
                argumentsReadable,
                argumentsCut || kept.cut(),
                argumentsMasked || kept.masked(),
                decision,
                cause,
                would);
    }

    /** The start of its arguments, on one line. */
    public String preview() {
        return ShownArguments.of(this).preview();
    }
}
