package dev.toolgate.guard.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.testing.FuzzTarget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The reader never fails, and a loss on a line of its own is found or unresolved whatever follows it. Nothing is run. */
public final class ShellFuzz implements FuzzTarget {
    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (String file : List.of("everyday.txt", "dangerous.txt", "unknown.txt"))
            ShellTest.samples(file).forEach(sample -> seeds.add(sample.command().getBytes(UTF_8)));
        return seeds;
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        Shell.read(text, new ShellFindings());
        Inspection found = Shell.inspect("git reset --hard\n" + text);
        assertThat(found.dangers().isEmpty() && found.unresolved() == null)
                .as(text)
                .isFalse();
    }
}
