package dev.toolgate.policy;

import java.util.List;
import java.util.stream.Stream;

/** Where a call travels: in a model's reply, to an MCP server, or through a client's hook. */
public enum Surface {
    LLM(false, "A model", "Models", "Upstream"),
    MCP(true, "An MCP server", "MCP servers", "Server"),
    HOOK(false, "A hook", "Hooks", "Hook of");

    /** Those that a policy or a test can name. */
    public static final List<Surface> RULED = Stream.of(values())
            .filter(surface -> surface.ruledAs().equals(surface))
            .toList();

    private final boolean toServer;
    private final String one;
    private final String many;
    private final String route;

    Surface(boolean toServer, String one, String many, String route) {
        this.toServer = toServer;
        this.one = one;
        this.many = many;
        this.route = route;
    }

    /** Whether its calls go to a named server, and so come from no known model. */
    public boolean toServer() {
        return toServer;
    }

    /** The surface whose policies and default judge its calls. */
    public Surface ruledAs() {
        return toServer ? MCP : LLM;
    }

    /** The server that a route of this surface names, or "". */
    public String serverOf(String route) {
        return toServer ? route : "";
    }

    /** Keeps whichever of the models and the server applies here. */
    public Scope scope(String agent, List<String> models, String server, boolean observe) {
        return new Scope(
                ruledAs(),
                agent,
                toServer ? List.of() : models.isEmpty() ? List.of("") : models,
                serverOf(server),
                observe);
    }

    /** Such as "A model". */
    public String one() {
        return one;
    }

    /** Such as "Models". */
    public String many() {
        return many;
    }

    /** What a route is called here. */
    public String route() {
        return route;
    }
}
