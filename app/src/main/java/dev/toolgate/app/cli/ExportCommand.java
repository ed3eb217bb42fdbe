package dev.toolgate.app.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Print a running Toolgate's configuration as YAML, without secrets.",
        description = ServerFlags.KEY_HELP)
final class ExportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private ServerFlags server = new ServerFlags();

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        terminal.out().print(server.client(terminal).export());
        return 0;
    }
}
