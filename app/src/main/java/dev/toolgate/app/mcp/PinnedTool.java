package dev.toolgate.app.mcp;

import java.util.List;
import java.util.stream.Stream;

/**
 * A tool's pinned form beside the one that its server listed last.
 *
 * @param accepted whether an operator vouched for the pinned form, whatever the scan finds in it
 */
record PinnedTool(ToolForm pinned, boolean accepted, ToolForm latest) {
    boolean changed() {
        return !pinned.text().equals(latest.text());
    }

    List<ScanFlag> findings() {
        if (!changed()) return accepted ? List.of() : latest.findings();
        return Stream.concat(
                        Stream.of(new ScanFlag(ScanFlag.Kind.CHANGED, "It differs from its pinned form.")),
                        latest.findings().stream())
                .toList();
    }

    int size() {
        return pinned.text().length() + (changed() ? latest.text().length() : 0);
    }
}
