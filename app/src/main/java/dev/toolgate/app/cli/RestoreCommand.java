package dev.toolgate.app.cli;

import dev.toolgate.app.cli.backup.Installation;
import dev.toolgate.app.cli.backup.Manifest;
import dev.toolgate.app.cli.backup.Restore;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Fill an empty data folder or outside database from a backup.",
        description =
                "All or nothing, and never over existing data. The secret key and the spool go to the data folder in both cases.")
final class RestoreCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "What toolgate backup wrote.")
    private Path file = Path.of("");

    @Mixin
    private StorageFlags storage = new StorageFlags();

    RestoreCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Installation target = storage.installation(terminal);
        Manifest restored = Restore.from(file, target, terminal::warn);
        terminal.say(
                "Restored the backup of " + restored.created() + " to " + target + ": " + restored.summary() + ".");
        return 0;
    }
}
