package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table of programs that run the command in their arguments. */
final class Wrappers {
    /**
     * @param valued its options that take a value
     * @param skipped how many operands come before the command
     * @param script its options whose value is a shell script
     * @param inert its options with which it runs nothing
     */
    record Wrapper(String valued, int skipped, String script, String inert) {}

    /** A wrapper, with the arguments after its name and subcommand. */
    record Found(Wrapper wrapper, List<String> args) {}

    private static final Map<String, Wrapper> TABLE = new HashMap<>();
    /** The first words of its names. */
    private static final Set<String> PARENTS = new HashSet<>();

    static {
        add(
                "sudo doas pkexec",
                new Wrapper(
                        "u user g group h host p prompt C close-from D chdir R chroot r role t type T command-timeout U other-user",
                        0,
                        "",
                        "l list"));
        add("command", new Wrapper("", 0, "", "v V"));
        add("flock", new Wrapper("w timeout wait E conflict-exit-code", 1, "c command", ""));
        add("npx bunx pnpx", new Wrapper("p package", 0, "c call", ""));
        add(
                "builtin nohup setsid busybox toybox unbuffer chronic caffeinate fakeroot noglob nocorrect proxychains torsocks catchsegv valgrind eatmydata",
                "",
                0);
        add("exec", "a", 0);
        add("uvx", "from with python p", 0);
        add("dotenv", "e c v f", 0);
        add("cross-env shx", "", 0);
        add("env", "u unset C chdir P S split-string", 0);
        add("nice", "n adjustment", 0);
        add("ionice", "c class n classdata", 0);
        add("time", "f format o output", 0);
        add("timeout", "s signal k kill-after", 1);
        add("stdbuf", "i o e input output error", 0);
        add("chroot", "userspec groups", 1);
        add("taskset chrt gosu su-exec", "", 1);
        add("strace ltrace", "e o p s u E P", 0);
        add("nsenter unshare", "t target S G", 0);
        add("systemd-run", "u unit p property E setenv uid", 0);
        add("sshpass", "p f d", 0);
        add("xvfb-run", "n s server-args", 0);
        String runner = "with python project directory extra group package env-file n name p";
        for (String tool : List.of(
                "uv",
                "poetry",
                "pipenv",
                "pdm",
                "conda",
                "hatch",
                "pipx",
                "rye",
                "pixi",
                "doppler",
                "railway",
                "heroku",
                "dotenvx",
                "infisical",
                "op")) TABLE.put(tool + " run", new Wrapper(runner, 0, "", ""));
        for (String tool : List.of("bundle", "npm", "pnpm", "yarn"))
            TABLE.put(tool + " exec", new Wrapper("package", 0, "c call", ""));
        for (String tool :
                List.of("pnpm dlx", "yarn dlx", "bun x", "npm x", "mise exec", "asdf exec", "rbenv exec", "pyenv exec"))
            TABLE.put(tool, new Wrapper("package", 0, "", ""));
        for (String tool : List.of("aws-vault exec", "direnv exec")) TABLE.put(tool, new Wrapper("", 1, "", ""));
        for (String name : TABLE.keySet()) PARENTS.add(name.split(" ", -1)[0]);
    }

    private Wrappers() {}

    private static void add(String names, String valued, int skipped) {
        add(names, new Wrapper(valued, skipped, "", ""));
    }

    private static void add(String names, Wrapper wrapper) {
        for (String name : names.split(" ", -1)) TABLE.put(name, wrapper);
    }

    static @Nullable Found of(ProgramRun call) {
        Wrapper wrapper = TABLE.get(call.name());
        if (wrapper != null) return new Found(wrapper, call.args());
        if (!PARENTS.contains(call.name())) return null;
        List<String> words = ProgramOptions.leading(call.args(), "filter F C dir prefix cwd directory")
                .operands();
        wrapper = words.isEmpty() ? null : TABLE.get(call.name() + " " + words.get(0));
        return wrapper == null ? null : new Found(wrapper, ProgramOptions.from(words, 1));
    }

    /** The command that docker, kubectl or their like would run in a container; empty if there is none. */
    static List<String> inContainer(ProgramRun call) {
        List<String> args = call.args();
        int verb = 0;
        while (verb < args.size() && !Regex.matches(args.get(verb), "exec|run")) verb++;
        List<String> rest = ProgramOptions.from(args, verb + 1);
        if (call.isAny("kubectl oc") && rest.contains("--")) return ProgramOptions.from(rest, rest.indexOf("--") + 1);
        // --rm, --init and --detach are flags, so no longer name that starts like them is listed.
        ProgramOptions options = ProgramOptions.leading(
                rest,
                "e env env-file u user w workdir v volume p publish name network net entrypoint mount platform l label m memory cpus gpus h hostname add-host cap-add cap-drop device restart pull shm-size security-opt tmpfs ulimit index c container n namespace");
        return Stream.concat(options.values("entrypoint").stream(), ProgramOptions.from(options.operands(), 1).stream())
                .toList();
    }
}
