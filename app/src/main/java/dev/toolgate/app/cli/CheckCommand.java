package dev.toolgate.app.cli;

import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.app.transfer.DocumentCheck;
import dev.toolgate.guard.shell.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Validate documents and run their saved tests, with no server.",
        description =
                "Each file is judged alone, as an import into a new Toolgate would judge it. Exits with 1 on a fault or a failing test.")
final class CheckCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "YAML or JSON, in any format that an import takes; - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--strict", description = "Exit with 1 on a warning too.")
    private boolean strict;

    CheckCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Reads the guards' tables on another core, while the command line and the files are read. */
    static void prepare() {
        var loading = new Thread(() -> Shell.inspect("git status"), "tables");
        loading.setDaemon(true);
        loading.start();
    }

    @Override
    public Integer call() {
        boolean passed = true;
        for (Path file : files) passed &= passes(new DocumentFile(file, terminal));
        return passed ? 0 : 1;
    }

    private boolean passes(DocumentFile file) {
        try {
            DocumentCheck check = DocumentCheck.of(file.bytes());
            check.warnings().forEach(file::warn);
            check.failedTests().forEach(file::fault);
            boolean passed = check.failedTests().isEmpty()
                    && !(strict && !check.warnings().isEmpty());
            terminal.say("%s: %s (policies: %s, tests passed: %s of %s, warnings: %s)"
                    .formatted(
                            file.name(),
                            passed ? "ok" : "failed",
                            check.policies(),
                            check.tests() - check.failedTests().size(),
                            check.tests(),
                            check.warnings().size()));
            return passed;
        } catch (InvalidDocumentException refused) {
            refused.faults().forEach(file::fault);
            terminal.say(file.name() + ": failed");
            return false;
        }
    }
}
