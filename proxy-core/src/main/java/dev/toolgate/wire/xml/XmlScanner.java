package dev.toolgate.wire.xml;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the stretches of a text that are calls, however the text is cut into pieces. It keeps only what may be part of one. */
public final class XmlScanner {
    /** A stretch from a {@code <} on. It is undecided at first, and then turns out to be plain text or a call. */
    public static final class Stretch {
        public enum State {
            UNDECIDED,
            TEXT,
            OPEN_CALL,
            CALL
        }

        private final long from;
        private long to = Long.MAX_VALUE;
        private State state = State.UNDECIDED;
        private String source = "";

        private Stretch(long from) {
            this.from = from;
        }

        public long from() {
            return from;
        }

        /** The position after its end; unbounded until that is known. */
        public long to() {
            return to;
        }

        public State state() {
            return state;
        }

        /** The whole call as it was written, once it has ended. */
        public String source() {
            return source;
        }
    }

    private static final Pattern OPENING =
            Pattern.compile("<((?:\\w{1,16}:)?invoke)\\s[^<>]{0,300}+>|<([A-Za-z][\\w.-]{0,127}+)>");
    private static final Pattern FIRST_CHILD = Pattern.compile("\\s{0,200}+<(/?)([A-Za-z_][\\w.-]{0,127}+)>");

    private final StringBuilder kept = new StringBuilder();
    private long keptFrom;
    private int at;
    private @Nullable Stretch current;
    private String closing = "";

    /** The length of all text so far. */
    public long length() {
        return keptFrom + kept.length();
    }

    /** Takes the next piece. Gives the stretches that were open before it or begin in it, but for those at once seen to be text. */
    public List<Stretch> add(String piece, boolean last) {
        kept.append(piece);
        List<Stretch> touched = new ArrayList<>(current == null ? List.of() : List.of(current));
        while (true) {
            Stretch stretch = current;
            boolean fresh = stretch == null;
            if (stretch == null) {
                int bracket = kept.indexOf("<", at);
                at = bracket < 0 ? kept.length() : bracket;
                if (bracket < 0) break;
                stretch = new Stretch(keptFrom + at);
            }
            if (stretch.state == Stretch.State.UNDECIDED) decide(stretch, last);
            if (stretch.state == Stretch.State.OPEN_CALL) seekEnd(stretch, last);
            if (fresh && stretch.state != Stretch.State.TEXT) touched.add(stretch);
            current = stretch.to == Long.MAX_VALUE ? stretch : null;
            if (current != null) break;
        }
        int done = current == null ? at : (int) (current.from - keptFrom);
        kept.delete(0, done);
        keptFrom += done;
        at -= done;
        return touched;
    }

    /** A known tool's tag opens a call at once. Any other does if a child, or its own end, follows it directly. */
    private void decide(Stretch stretch, boolean last) {
        Matcher opening = OPENING.matcher(kept).region(at, kept.length());
        boolean opens = opening.lookingAt();
        boolean tooSoon = !opens && opening.hitEnd();
        String name = !opens ? "" : requireNonNullElse(opening.group(1), opening.group(2));
        if (opens && opening.group(1) == null && !Tags.isKnownTool(name)) {
            Matcher child = FIRST_CHILD.matcher(kept).region(opening.end(), kept.length());
            boolean possible = !Tags.isNoTool(name);
            boolean followed = possible && child.lookingAt();
            tooSoon = possible && !followed && child.hitEnd();
            opens = followed && (child.group(1).isEmpty() || child.group(2).equals(name));
        }
        if (opens) {
            stretch.state = Stretch.State.OPEN_CALL;
            closing = "</" + name + ">";
        } else if (!tooSoon || last) {
            stretch.state = Stretch.State.TEXT;
            stretch.to = stretch.from;
            at++;
        }
    }

    private void seekEnd(Stretch stretch, boolean last) {
        int found = kept.indexOf(closing, at);
        if (found < 0 && !last) {
            at = Math.max(at, kept.length() - closing.length());
            return;
        }
        at = found < 0 ? kept.length() : found + closing.length();
        stretch.state = Stretch.State.CALL;
        stretch.to = keptFrom + at;
        stretch.source = kept.substring((int) (stretch.from - keptFrom), at);
    }
}
