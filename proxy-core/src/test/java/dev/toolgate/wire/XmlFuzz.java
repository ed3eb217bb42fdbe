package dev.toolgate.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
import dev.toolgate.wire.xml.XmlCall;
import dev.toolgate.wire.xml.XmlScanner;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Any text holds the same calls however it arrives, each can be read, and no opening tag of a shell call lies outside them. */
public final class XmlFuzz implements FuzzTarget {
    private static final Pattern SHELL = Pattern.compile("<execute_command>");

    private record Found(long from, long to, String source) {}

    @Override
    public List<byte[]> seeds() {
        return ProtocolCase.read("xml").values().stream()
                .map(given -> given.says().getBytes(UTF_8))
                .toList();
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, ISO_8859_1);
        List<Found> calls = scan(List.of(input));
        assertThat(scan(Fuzzer.pieces(input))).as(text).isEqualTo(calls);
        for (Found call : calls) {
            assertThat(call.source()).isEqualTo(text.substring((int) call.from(), (int) call.to()));
            assertThat(XmlCall.readings(call.source())).as(text).isNotEmpty();
        }
        SHELL.matcher(text)
                .results()
                .forEach(tag -> assertThat(calls)
                        .as(text)
                        .anyMatch(call -> call.from() <= tag.start() && tag.end() <= call.to()));
    }

    private static List<Found> scan(List<byte[]> pieces) {
        XmlScanner scanner = new XmlScanner();
        Set<XmlScanner.Stretch> stretches = new LinkedHashSet<>();
        pieces.forEach(piece -> stretches.addAll(scanner.add(new String(piece, ISO_8859_1), false)));
        stretches.addAll(scanner.add("", true));
        return stretches.stream()
                .filter(stretch -> stretch.state() != XmlScanner.Stretch.State.TEXT)
                .map(stretch -> new Found(stretch.from(), stretch.to(), stretch.source()))
                .toList();
    }
}
