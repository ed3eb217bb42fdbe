package dev.toolgate.guard.shell;

import java.util.List;

/**
 * One run of a program.
 *
 * @param name without its folder, in lower case
 * @param folder where it runs, resolved
 */
record ProgramRun(String name, List<String> args, String stdin, String folder) {
    ProgramOptions options(String valued) {
        return ProgramOptions.of(args, valued);
    }

    boolean isAny(String names) {
        return ProgramOptions.lists(names, name, false);
    }

    String resolve(String path) {
        return SystemPaths.resolve(folder, path);
    }

    boolean isSystemFile(String path) {
        return SystemPaths.isSystemFile(resolve(path));
    }

    boolean isVital(String path) {
        return SystemPaths.isVital(resolve(path));
    }
}
