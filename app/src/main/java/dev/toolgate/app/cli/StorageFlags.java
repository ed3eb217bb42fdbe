package dev.toolgate.app.cli;

import dev.toolgate.app.cli.backup.Installation;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a Toolgate keeps its data. These flags and their variables mean what they do at a start. */
final class StorageFlags {
    @Option(
            names = "--data-dir",
            paramLabel = "FOLDER",
            description = "The data folder. Default: TOOLGATE_DATA_DIR, or ~/.toolgate.")
    private @Nullable String dataDir;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An outside PostgreSQL. Default: TOOLGATE_DATABASE_URL, or the embedded one.")
    private @Nullable String databaseUrl;

    Installation installation(Terminal terminal) {
        List<String> flags = new ArrayList<>();
        if (dataDir != null) flags.add("--data-dir=" + dataDir);
        if (databaseUrl != null) flags.add("--database-url=" + databaseUrl);
        Options options = terminal.options(flags);
        return new Installation(options.dataDir(), options.databaseUrl(), options.variable(SecretBox.VARIABLE));
    }
}
