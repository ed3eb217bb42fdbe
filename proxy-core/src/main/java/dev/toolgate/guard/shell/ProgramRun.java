package dev.toolgate.guard.shell;

import java.util.List;

/**
 * One run of a program.
 *
 * @param name without its folder, in lower case
 * @param folder where it runs, if the script has gone to an absolute path; otherwise ""
 */
record ProgramRun(String name, List<String> args, String stdin, String folder) {
    ProgramOptions options(String valued) {
        return ProgramOptions.of(args, valued);
    }

    boolean isAny(String names) {
        return (" " + names + " ").contains(" " + name + " ");
    }

    boolean isSystemFile(String path) {
        return SystemPaths.isSystemFile(SystemPaths.resolve(folder, path));
    }

    boolean isVital(String path) {
        return SystemPaths.isVital(SystemPaths.resolve(folder, path));
    }
}
