package dev.toolgate.policy;

/**
 * What holds where no policy decides. Each verdict is allow or deny.
 *
 * @param onError for a fault in the evaluator itself
 */
public record Defaults(Verdict llm, Verdict mcp, Verdict onError, int askTimeoutSeconds) {
    public static final Defaults STOCK = new Defaults(Verdict.ALLOW, Verdict.DENY, Verdict.ALLOW, 50);

    public Verdict on(Surface surface) {
        return surface.toServer() ? mcp : llm;
    }
}
