package dev.toolgate.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolgate.app.document.InvalidDocumentException;
import dev.toolgate.json.Json;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(header = "Send a document to a running Toolgate, all or nothing.", description = ServerFlags.KEY_HELP)
final class ImportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "YAML or JSON; - for standard input.")
    private Path path = Path.of("-");

    @Option(
            names = "--replace",
            description =
                    "Also remove the policies that the file lacks, and reset defaults and verifier where it has none.")
    private boolean replace;

    @Option(names = "--dry-run", description = "List the changes and make none.")
    private boolean dryRun;

    @Mixin
    private ServerFlags server = new ServerFlags();

    ImportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        DocumentFile file = new DocumentFile(path, terminal);
        try {
            JsonNode report = server.client(terminal).importDocument(file.bytes(), replace, dryRun);
            report.path("warnings").forEach(warning -> file.warn(warning.asText()));
            JsonNode changes = report.path("changes");
            for (JsonNode change : changes)
                terminal.say("%s %s '%s'"
                        .formatted(Json.text(change, "effect"), Json.text(change, "kind"), Json.text(change, "name")));
            terminal.say(file.name()
                    + (changes.isEmpty()
                            ? ": no changes"
                            : dryRun ? ": a dry run, so nothing was changed" : ": imported"));
            return 0;
        } catch (InvalidDocumentException refused) {
            refused.faults().forEach(file::fault);
            terminal.say(file.name() + ": refused, and nothing was changed");
            return 1;
        }
    }
}
