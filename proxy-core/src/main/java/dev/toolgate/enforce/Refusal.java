package dev.toolgate.enforce;

import dev.toolgate.policy.Policy;
import dev.toolgate.policy.ToolCall;
import java.util.List;

/** A call that was not let through, and what is said in its place. */
public record Refusal(ToolCall call, String message, Policy.OnBlock onBlock) {
    private static final int QUOTED = 2000;

    /**
     * Tells the model what became of its calls. It is plain text and not a tool result: replaying the call would need its
     * reasoning and signatures too, which each provider checks in its own way.
     */
    static String explain(List<Refusal> refusals) {
        StringBuilder text = new StringBuilder("[Automatic notice from the tool gateway]\n");
        for (Refusal refusal : refusals) {
            String arguments = refusal.call().arguments().text();
            text.append("You called the tool ")
                    .append(refusal.call().tool().name())
                    .append(" with ")
                    .append(arguments.length() > QUOTED ? arguments.substring(0, QUOTED) + "..." : arguments)
                    .append("\nThe call was refused and did not run: ")
                    .append(refusal.message())
                    .append('\n');
        }
        return text.append(
                        "Do not repeat it, and do not reach the same effect another way. Go on with what is allowed, or say what you need.")
                .toString();
    }
}
