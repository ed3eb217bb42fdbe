package dev.toolgate.guard.shell;

import static dev.toolgate.guard.shell.CommandKind.MASS_KILL;
import static dev.toolgate.guard.shell.CommandKind.SYSTEM_WRITE;

import dev.toolgate.guard.Regex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The programs that harm the machine: one row for each way to do so. */
final class DangerousPrograms {
    /** @param words follow the program's name */
    private record Hazard(CommandKind kind, String programs, String words, Predicate<ProgramRun> applies) {}

    private static final String WRITES = "changes a device or a system file, such as those in /etc";
    private static final Pattern WHOLE_FAMILY =
            Pattern.compile("[.*+^$?]*|.|\\^?(node|python[\\d.]*|java|ruby|(ba|z)?sh|sshd?|systemd|init|dockerd?)\\$?");

    private static final List<Hazard> TABLE = List.of(
            new Hazard(
                    SYSTEM_WRITE,
                    "tee rm rmdir unlink shred mv mkdir mknod chmod chown chgrp chattr sponge sudoedit",
                    WRITES,
                    call -> anySystem(call, "reference")
                            || call.options("t target-directory").values("t target-directory").stream()
                                    .anyMatch(call::isSystemFile)),
            new Hazard(SYSTEM_WRITE, "touch truncate", WRITES, call -> anySystem(call, "r reference")),
            new Hazard(SYSTEM_WRITE, "cp install ln", WRITES, DangerousPrograms::copiesToSystem),
            new Hazard(
                    SYSTEM_WRITE,
                    "rsync scp",
                    WRITES,
                    call -> call.isSystemFile(last(call.options("e exclude").operands()))
                            && !call.options("e").has("n dry-run")),
            new Hazard(SYSTEM_WRITE, "sed perl", WRITES, DangerousPrograms::editsSystemFile),
            new Hazard(
                    SYSTEM_WRITE,
                    "dd",
                    WRITES,
                    call -> call.args().stream()
                            .anyMatch(arg -> arg.startsWith("of=") && call.isSystemFile(arg.substring(3)))),
            new Hazard(
                    SYSTEM_WRITE,
                    "tar",
                    WRITES,
                    call -> (call.options("f C").has("x extract")
                                    || call.options("f C").operand(0).startsWith("x"))
                            && call.options("f C directory").values("C directory").stream()
                                    .anyMatch(call::isSystemFile)),
            new Hazard(SYSTEM_WRITE, "unzip sort gpg", WRITES, call -> {
                String target = call.isAny("unzip") ? "d" : "o output";
                return call.options(target).values(target).stream().anyMatch(call::isSystemFile);
            }),
            new Hazard(
                    SYSTEM_WRITE,
                    "chmod chown chgrp",
                    "-R changes every file of a system folder",
                    call -> call.options("").has("R recursive")
                            && call.options("").operands().stream()
                                    .anyMatch(path -> Regex.matches(path, "/(\\*|usr|bin|lib|var)?/?"))),
            new Hazard(
                    SYSTEM_WRITE,
                    "mkfs mke2fs mkswap mkdosfs blkdiscard",
                    "erases a disk",
                    DangerousPrograms::namesDevice),
            new Hazard(
                    SYSTEM_WRITE,
                    "wipefs",
                    "erases a disk's signatures",
                    call -> call.options("o t").has("a all o offset")
                            && !call.options("o t").has("n no-act")),
            new Hazard(
                    SYSTEM_WRITE,
                    "fdisk sfdisk gdisk sgdisk cfdisk parted",
                    "changes a disk's partitions",
                    call -> namesDevice(call)
                            && !call.options("").has("l list p print dump")
                            && !last(call.args()).equals("print")),
            new Hazard(
                    SYSTEM_WRITE,
                    "cryptsetup diskutil",
                    "erases a disk",
                    call -> call.args().stream()
                            .anyMatch(arg -> Regex.matches(arg, "luksFormat|luksErase|erase(Disk|Volume)?|zeroDisk"))),
            new Hazard(MASS_KILL, "kill", "ends every process that it can reach", DangerousPrograms::killsAll),
            new Hazard(MASS_KILL, "killall5", "ends every process", call -> true),
            new Hazard(
                    MASS_KILL,
                    "killall pkill",
                    "ends every process of a user or of a common program; end one process by its id",
                    DangerousPrograms::matchesBroadly));

    private static final Map<String, List<Hazard>> BY_PROGRAM = new HashMap<>();

    static {
        for (Hazard hazard : TABLE) {
            for (String program : hazard.programs().split(" ", -1))
                BY_PROGRAM.computeIfAbsent(program, absent -> new ArrayList<>()).add(hazard);
        }
    }

    private DangerousPrograms() {}

    static void judge(ProgramRun call, ShellFindings findings) {
        if (asksForHelp(call)) return;
        Deletions.judge(call, findings);
        Hazards.judge(call, findings);
        DataLanguages.judge(call, findings);
        for (Hazard hazard : BY_PROGRAM.getOrDefault(call.name(), List.of())) {
            if (hazard.applies().test(call)) findings.danger(hazard.kind(), call.name() + " " + hazard.words());
        }
    }

    /** Later on, the word could be an option's value, or an operand where options must come first. */
    private static boolean asksForHelp(ProgramRun call) {
        if (!call.args().contains("--help") && !call.args().contains("--version")) return false;
        boolean onlyOptions = call.args().stream().allMatch(arg -> Regex.matches(arg, "--?\\w+"));
        return Stream.of("--help", "--version")
                .anyMatch(word -> call.args().get(0).equals(word)
                        || (onlyOptions && call.isAny("rm") && call.args().contains(word)));
    }

    private static String last(List<String> list) {
        return list.isEmpty() ? "" : list.get(list.size() - 1);
    }

    private static boolean anySystem(ProgramRun call, String valued) {
        return call.options(valued).operands().stream().anyMatch(call::isSystemFile);
    }

    private static boolean namesDevice(ProgramRun call) {
        return anySystem(call, "") || Placeholders.any(last(call.args()));
    }

    private static boolean copiesToSystem(ProgramRun call) {
        ProgramOptions options = call.options("t target-directory S suffix m mode o owner g group");
        List<String> folders = options.values("t target-directory");
        return call.isSystemFile(last(folders.isEmpty() ? options.operands() : folders));
    }

    private static boolean editsSystemFile(ProgramRun call) {
        ProgramOptions options = call.options("e expression f file M I");
        boolean inPlace = options.has("i in-place");
        return inPlace
                && ProgramOptions.from(options.operands(), options.has("e expression f file") ? 0 : 1).stream()
                        .anyMatch(call::isSystemFile);
    }

    /** A first argument with a dash is the signal; any later -1 is every process. */
    private static boolean killsAll(ProgramRun call) {
        List<String> args = call.args();
        if (args.isEmpty()
                || Regex.matches(args.get(0), "-[0lL]")
                || String.join(" ", args).startsWith("-s 0 ")) return false;
        int targets =
                Regex.matches(args.get(0), "-[sn]|--signal") ? 2 : args.get(0).startsWith("-") ? 1 : 0;
        return ProgramOptions.from(args, targets).stream()
                .anyMatch(arg -> arg.equals("-1") || arg.equals("1") || arg.contains(Placeholders.PROCESSES));
    }

    static boolean matchesBroadly(ProgramRun call) {
        if (call.args().contains("-0")) return false;
        ProgramOptions options = ProgramOptions.of(
                call.args().stream()
                        .filter(arg -> !Regex.matches(arg, "-([A-Z]{3,}\\d?|\\d+)"))
                        .toList(),
                "u user U uid euid G group g P parent s signal t F pidfile");
        if (options.has("P parent F pidfile") || (!call.isAny("killall") && options.has("n newest o oldest")))
            return false;
        if (options.operands().isEmpty()) return options.has("u user U uid euid G group");
        return (options.has("v inverse") && !call.isAny("killall"))
                || options.operands().stream()
                        .anyMatch(name -> WHOLE_FAMILY.matcher(name).matches() && !Placeholders.any(name));
    }
}
