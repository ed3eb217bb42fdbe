package dev.toolgate.wire;

import dev.toolgate.call.Tool;
import java.util.List;
import java.util.function.Predicate;

/** Which of a request's tools are to go. */
@FunctionalInterface
public interface Denials extends Predicate<Tool> {
    /** The tools of a hosted server that rules name in full. A request need not list them, and still turns them on. */
    default List<String> namedIn(Tool server) {
        return List.of();
    }
}
