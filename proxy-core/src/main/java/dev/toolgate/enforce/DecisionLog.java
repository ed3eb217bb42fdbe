package dev.toolgate.enforce;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolgate.event.Context;
import dev.toolgate.guard.sensitive.Secrets;
import dev.toolgate.policy.Decision;
import dev.toolgate.policy.Tool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One log line for each strip and block. Names are quoted as JSON, so that none can forge a line. Arguments are never logged. */
final class DecisionLog {
    private static final Logger LOG = LoggerFactory.getLogger("dev.toolgate.decisions");
    private static final int LONGEST = 200;

    private DecisionLog() {}

    static void write(String what, Context context, Tool tool, Decision decision) {
        if (!LOG.isInfoEnabled()) return;
        LOG.info(
                "{} tool={} policy={} rule={} agent={} conversation={} request={}",
                what,
                quote(tool.name()),
                quote(decision.policyName()),
                quote(decision.rule()),
                quote(context.agent()),
                quote(context.conversation()),
                context.requestId());
    }

    private static String quote(@Nullable String text) {
        if (text == null) return "-";
        String masked = Secrets.mask(text.substring(0, Math.min(text.length(), 10 * LONGEST)));
        return TextNode.valueOf(masked.substring(0, Math.min(masked.length(), LONGEST)))
                .toString();
    }
}
