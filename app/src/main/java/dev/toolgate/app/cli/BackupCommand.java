package dev.toolgate.app.cli;

import dev.toolgate.app.cli.backup.Backup;
import dev.toolgate.app.cli.backup.Installation;
import dev.toolgate.app.cli.backup.Manifest;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Write the database, the spool and the secret key to one file.",
        description = "Toolgate may be running or stopped. The file holds secrets, so only its owner can read it.")
final class BackupCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "A file that does not exist yet.")
    private Path file = Path.of("");

    @Mixin
    private StorageFlags storage = new StorageFlags();

    BackupCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Installation source = storage.installation(terminal);
        Manifest written = Backup.write(source, file, terminal::warn);
        terminal.say("Backed up " + source + " to " + file + ": " + written.summary() + ".");
        return 0;
    }
}
