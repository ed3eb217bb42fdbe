package dev.toolgate.app.cli;

import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.StartFailure;
import dev.toolgate.syntax.Grammar;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Picks and runs a subcommand. It exits with 0 for success, 1 for a fault, and 2 for a command line that it cannot read. */
public final class Subcommands {
    private Subcommands() {}

    public static boolean isOneIn(String[] args) {
        return args.length > 0 && !args[0].startsWith("-");
    }

    /** The help of the command that serves, with a list of the subcommands ahead of its flags. */
    public static String usage(CommandLine serving) {
        var lines = new StringBuilder("%nWith no command it serves. Commands, each with its own --help:%n");
        all(console())
                .forEach((name, command) -> lines.append(String.format(
                        "  %-9s %s%n",
                        name, command.getClass().getAnnotation(Command.class).header()[0])));
        serving.getCommandSpec()
                .usageMessage()
                .customSynopsis("toolgate [OPTIONS]", "       toolgate COMMAND ...")
                .optionListHeading(lines.toString());
        return serving.getUsageMessage();
    }

    /** As this process's whole work. The shell parser's library is unpacked into a folder that does not outlast it. */
    public static int run(String[] args) {
        if (args[0].equals("check")) CheckCommand.prepare();
        Terminal terminal = console();
        try {
            Path scratch = Files.createTempDirectory("toolgate");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> FileSystemUtils.deleteRecursively(scratch.toFile())));
            Grammar.unpackInto(scratch);
        } catch (IOException e) {
            terminal.warn("Cannot make a temporary folder: " + e.getMessage());
        }
        return run(terminal, args);
    }

    public static int run(Terminal terminal, String... args) {
        Map<String, Callable<Integer>> commands = all(terminal);
        Callable<Integer> chosen = commands.get(args[0]);
        if (chosen == null) {
            // Anything but a word may be a secret that lost its flag.
            terminal.complain(
                    "toolgate: Unknown command" + (args[0].matches("[a-z-]{1,12}") ? " '" + args[0] + "'" : "")
                            + ". The commands are " + String.join(", ", commands.keySet()) + ". See toolgate --help.");
            return 2;
        }
        int status = parser(chosen, "toolgate " + args[0], terminal).execute(Arrays.copyOfRange(args, 1, args.length));
        if (!terminal.out().checkError()) return status;
        terminal.complain("toolgate: The output could not be written in full.");
        return 1;
    }

    private static Map<String, Callable<Integer>> all(Terminal terminal) {
        Map<String, Callable<Integer>> commands = new LinkedHashMap<>();
        commands.put("run", new RunCommand(terminal));
        commands.put("check", new CheckCommand(terminal));
        commands.put("import", new ImportCommand(terminal));
        commands.put("export", new ExportCommand(terminal));
        commands.put("schema", new SchemaCommand(terminal));
        commands.put("backup", new BackupCommand(terminal));
        commands.put("restore", new RestoreCommand(terminal));
        return commands;
    }

    /** Not System.out, which hides a full disk. */
    private static Terminal console() {
        return Terminal.of(System.getenv(), System.in, new FileOutputStream(FileDescriptor.out), System.err);
    }

    private static CommandLine parser(Callable<Integer> command, String name, Terminal terminal) {
        CommandLine parser = new CommandLine(command).setCommandName(name);
        CommandSpec spec = parser.getCommandSpec();
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).width(100);
        return parser.setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setStopAtPositional(command instanceof RunCommand)
                .registerConverter(Path.class, Subcommands::path)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setParameterExceptionHandler((fault, args) -> {
                    boolean own = fault.getCommandLine() == parser;
                    terminal.complain("toolgate: "
                            + (own ? explain(fault) + ". See " + name + " --help." : Options.explain(fault)));
                    return 2;
                })
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    if (!(failure instanceof StartFailure known)) throw failure;
                    terminal.complain("toolgate: " + known.line());
                    return 1;
                });
    }

    private static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new CommandLine.TypeConversionException("this locale cannot spell the name, so set LC_ALL=C.UTF-8");
        }
    }

    /** An unknown flag's value is left out, since it may be a secret. */
    private static String explain(CommandLine.ParameterException fault) {
        if (!(fault instanceof CommandLine.UnmatchedArgumentException unknown)
                || unknown.getUnmatched().isEmpty()) return String.valueOf(fault.getMessage());
        String first = unknown.getUnmatched().get(0);
        return first.startsWith("-") ? "Unknown flag " + first.split("=", 2)[0] : "There is an argument too many";
    }
}
