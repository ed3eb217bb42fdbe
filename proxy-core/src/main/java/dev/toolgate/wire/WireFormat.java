package dev.toolgate.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.failure.Failure;
import java.util.List;
import java.util.Map;

/** One provider's way of declaring and calling tools. One instance serves all requests. */
public interface WireFormat {
    /** The label of its requests in metrics. */
    String name();

    Dialogue dialogue();

    /** The parts of the request in which tools can be declared. Equal parts declare equal tools. */
    List<RequestBody.Span> declarations(RequestBody request);

    /** Offers every declared tool to {@code denied}, removes those that it accepts, and leaves the request valid. */
    void strip(RequestBody request, Denials denied);

    /** Mends what the notice of an earlier block would make the provider refuse. */
    default void repair(RequestBody request) {}

    ReplyReader reader();

    /** The body of an error response. */
    ObjectNode error(Failure failure);

    default Map<String, String> errorHeaders(Failure failure) {
        return Map.of();
    }
}
