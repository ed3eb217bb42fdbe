package dev.toolgate.guard.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolgate.testing.FuzzTarget;
import dev.toolgate.testing.Fuzzer;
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
        seeds.addAll(
                Fuzzer.utf8(
                        "$p = 'a'; if (Test-Path $p) { gci $p -Filter *.db | % { ri $_.FullName -Recurse } } else { @{a=[IO.File]::ReadAllText(\"$(pwd)\")} > b }",
                        "@echo off\nif exist a (for /d %%d in (*) do rd /s /q \"%%d\") else type %TEMP%\\a > b",
                        "python -c \"import os; p = 'a'; shutil.rmtree(p); open('b', 'w'); os.system('psql -c \\\"drop table a\\\"')\""));
        return seeds;
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        readInEveryShell(text);
        Inspection found = Shell.inspect("git reset --hard\n" + text);
        assertThat(found.dangers().isEmpty() && found.unresolved() == null)
                .as(text)
                .isFalse();
    }

    static void readInEveryShell(String input) {
        String text = Placeholders.strip(input);
        Shell.read("", walk -> walk.script(text, ""), new ShellFindings());
        Shell.read("", walk -> walk.programs.powerShell(text), new ShellFindings());
        Shell.read("", walk -> walk.programs.cmd(text, ""), new ShellFindings());
    }
}
