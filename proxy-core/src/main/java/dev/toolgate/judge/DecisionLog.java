package dev.toolgate.judge;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.call.Tool;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.policy.Decision;
import dev.toolgate.spi.Context;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One log line for each strip and block. Names are quoted as JSON, so that none can forge a line. Arguments are never logged. */
final class DecisionLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.toolgate.decisions");
    private static final int LONGEST = 200;

    enum Kind {
        STRIPPED("Stripped"),
        BLOCKED("Blocked"),
        ERROR("Could not judge");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    private DecisionLog() {}

    /** The message is the whole line of a text log. A JSON log has the fields too. */
    static void write(Kind kind, Context context, Tool called, Decision decision) {
        if (!LOG.isInfoEnabled()) return;
        String tool = safe(called.name());
        String agent = safe(context.agent());
        String conversation = safe(context.conversation());
        String policy = decision.policyName() == null ? null : safe(decision.policyName());
        String rule = decision.rule() == null ? null : safe(decision.rule());
        LOG.atInfo()
                .addKeyValue("decision", kind.name().toLowerCase(Locale.ROOT))
                .addKeyValue("tool", tool)
                .addKeyValue("policy", policy)
                .addKeyValue("rule", rule)
                .addKeyValue("tenant", context.tenant())
                .addKeyValue("agent", agent)
                .addKeyValue("conversation", conversation)
                .addKeyValue("request_id", context.requestId())
                .log(
                        "{} tool={} policy={} rule={} agent={} conversation={} request={}",
                        kind.words,
                        quote(tool),
                        quote(policy),
                        quote(rule),
                        quote(agent),
                        quote(conversation),
                        context.requestId());
    }

    /** Masked before it is cut, since half a secret is not recognised. */
    private static String safe(String text) {
        String masked = Secrets.mask(text.substring(0, Math.min(text.length(), 10 * LONGEST)));
        return masked.substring(0, Math.min(masked.length(), LONGEST));
    }

    private static String quote(@Nullable String text) {
        return text == null ? "-" : TextNode.valueOf(text).toString();
    }
}
