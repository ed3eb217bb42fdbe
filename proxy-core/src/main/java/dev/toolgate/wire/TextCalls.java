package dev.toolgate.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolgate.call.ToolCall;
import dev.toolgate.json.Json;
import dev.toolgate.wire.xml.XmlCall;
import dev.toolgate.wire.xml.XmlScanner;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Calls written into a reply's text, in any format. A frame waits while its text may be part of one. */
final class TextCalls {
    /** A piece of text in a frame, with its position in the whole and the calls that reach into it. */
    record Piece(ObjectNode holder, String field, long from, List<Written> calls) {}

    static final class Written extends WireCall {
        private final XmlScanner.Stretch stretch;
        private @Nullable List<ToolCall> readings;
        private boolean reported;

        Written(XmlScanner.Stretch stretch) {
            super(Kind.XML);
            this.stretch = stretch;
        }

        @Override
        public List<ToolCall> readings() {
            if (stretch.state() != XmlScanner.Stretch.State.CALL) return List.of();
            if (readings == null) readings = XmlCall.readings(stretch.source());
            return readings;
        }
    }

    /** One running text, such as that of one choice. */
    private static final class Channel {
        final XmlScanner scanner = new XmlScanner();

        @Nullable
        Written last;
    }

    private final Map<Integer, Channel> channels = new HashMap<>();
    private final Consumer<WireCall> onCall;

    TextCalls(Consumer<WireCall> onCall) {
        this.onCall = onCall;
    }

    void scan(Frame frame, ObjectNode holder, String field, int channel) {
        scan(frame, holder, field, channels.computeIfAbsent(channel, absent -> new Channel()), false);
    }

    /** Takes a whole text that repeats what was streamed. */
    void scanEcho(Frame frame, ObjectNode holder, String field) {
        end();
        scan(frame, holder, field, new Channel(), true);
    }

    void end() {
        channels.values().forEach(channel -> advance(channel, "", true, false));
    }

    private void scan(Frame frame, ObjectNode holder, String field, Channel channel, boolean echo) {
        String text = Json.text(holder, field);
        if (text.isEmpty()) return;
        long from = channel.scanner.length();
        List<Written> calls = advance(channel, text, echo, echo);
        if (!calls.isEmpty()) frame.holdsText(new Piece(holder, field, from, calls));
    }

    @SuppressWarnings("ReferenceEquality")
    private List<Written> advance(Channel channel, String text, boolean last, boolean echo) {
        List<Written> calls = new ArrayList<>();
        for (XmlScanner.Stretch stretch : channel.scanner.add(text, last)) {
            Written call =
                    channel.last != null && channel.last.stretch == stretch ? channel.last : new Written(stretch);
            channel.last = call;
            call.count(Math.min(stretch.to(), channel.scanner.length()) - stretch.from() - call.size());
            if (stretch.state() == XmlScanner.Stretch.State.TEXT) {
                call.settle(null);
                continue;
            }
            calls.add(call);
            if (stretch.state() == XmlScanner.Stretch.State.CALL) call.close();
            if (stretch.state() != XmlScanner.Stretch.State.UNDECIDED && !call.reported) {
                call.reported = true;
                onCall.accept(echo ? call.asEcho() : call);
            }
        }
        return calls;
    }

    /** Cuts refused calls out of the frame's text. The notice stands where a call began. */
    static void edit(Frame frame) {
        for (Piece piece : frame.pieces()) {
            String text = Json.text(piece.holder(), piece.field());
            StringBuilder kept = new StringBuilder();
            int at = 0;
            for (Written call : piece.calls()) {
                if (call.refusal() == null) continue;
                long from = call.stretch.from() - piece.from();
                if (from >= 0) kept.append(text, at, (int) from).append(call.refusal());
                at = (int) Math.min(text.length(), call.stretch.to() - piece.from());
                frame.markChanged();
            }
            piece.holder()
                    .put(piece.field(), kept.append(text, at, text.length()).toString());
        }
    }
}
