package dev.toolgate.guard.shell;

import java.util.List;

/**
 * One run of a program.
 *
 * @param name without its folder, in lower case
 * @param folder where it runs, if the script has gone to an absolute path; otherwise ""
 */
record Call(String name, List<String> args, String stdin, String folder) {
    Options options(String valued) {
        return Options.of(args, valued);
    }

    boolean isAny(String names) {
        return (" " + names + " ").contains(" " + name + " ");
    }

    boolean isSystemFile(String path) {
        return Places.isSystemFile(Places.resolve(folder, path));
    }

    boolean isVital(String path) {
        return Places.isVital(Places.resolve(folder, path));
    }
}
