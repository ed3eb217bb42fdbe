package dev.toolgate.app.calls.tools;

import dev.toolgate.call.Catalog;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** The tool names that a pattern is likely to meet. */
@Service
public class KnownTools {
    private static final int MAX_NAME = 128;

    private final ToolUsage usage;

    KnownTools(ToolUsage usage) {
        this.usage = usage;
    }

    /** Those that the tenant's agents have called, the most called first, then the catalog's. */
    public List<String> names(String tenant) {
        Stream<String> seen = usage.list(tenant, "", ToolUsage.Sort.CALLS, ToolUsage.MAX_TOOLS).data().stream()
                .flatMap(tool -> Stream.concat(
                        Stream.of(tool.name()),
                        tool.namespaces().stream().map(namespace -> namespace + "__" + tool.name())))
                .filter(name -> !name.isEmpty() && name.length() <= MAX_NAME);
        return Stream.concat(seen, Catalog.names().stream()).distinct().toList();
    }
}
