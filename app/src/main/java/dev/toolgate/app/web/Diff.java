package dev.toolgate.app.web;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.myers.MyersDiffWithLinearSpace;
import com.github.difflib.patch.AbstractDelta;
import java.util.ArrayList;
import java.util.List;

/** How two texts differ, line by line, for {@code parts/diff.html}. With no difference it has no lines. */
public record Diff(List<Line> lines) {
    private static final int CONTEXT = 2;

    /** A folded line stands for unchanged ones, and says how many. */
    public enum Kind {
        SAME,
        ADDED,
        REMOVED,
        FOLDED
    }

    public record Line(Kind kind, String text) {}

    public static Diff between(String before, String after) {
        if (before.equals(after)) return new Diff(List.of());
        List<String> old = List.of(before.split("\n", -1));
        List<Line> lines = new ArrayList<>();
        int at = 0;
        int removalsEnd = 0;
        for (AbstractDelta<String> delta : DiffUtils.diff(
                        old, List.of(after.split("\n", -1)), new MyersDiffWithLinearSpace<String>())
                .getDeltas()) {
            addUnchanged(
                    lines, old.subList(at, delta.getSource().getPosition()), lines.isEmpty() ? 0 : CONTEXT, CONTEXT);
            // Deltas that touch are shown as one: its removed lines, then its added ones.
            if (delta.getSource().getPosition() > at) removalsEnd = lines.size();
            add(lines.subList(0, removalsEnd), Kind.REMOVED, delta.getSource().getLines());
            removalsEnd += delta.getSource().size();
            add(lines, Kind.ADDED, delta.getTarget().getLines());
            at = delta.getSource().getPosition() + delta.getSource().size();
        }
        addUnchanged(lines, old.subList(at, old.size()), CONTEXT, 0);
        return new Diff(List.copyOf(lines));
    }

    private static void addUnchanged(List<Line> lines, List<String> texts, int head, int tail) {
        int hidden = texts.size() - head - tail;
        if (hidden < 2) {
            add(lines, Kind.SAME, texts);
            return;
        }
        add(lines, Kind.SAME, texts.subList(0, head));
        lines.add(new Line(Kind.FOLDED, hidden + " unchanged lines"));
        add(lines, Kind.SAME, texts.subList(head + hidden, texts.size()));
    }

    private static void add(List<Line> lines, Kind kind, List<String> texts) {
        texts.forEach(text -> lines.add(new Line(kind, text)));
    }
}
