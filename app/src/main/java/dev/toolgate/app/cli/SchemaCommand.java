package dev.toolgate.app.cli;

import dev.toolgate.app.document.DocumentSchema;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(header = "Print the JSON Schema of the document, for editors.")
final class SchemaCommand implements Callable<Integer> {
    private final Terminal terminal;

    SchemaCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        terminal.out().print(DocumentSchema.text());
        return 0;
    }
}
