package dev.toolgate.guard.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** The paths that a command must not write to or delete, judged by their text. */
final class SystemPaths {
    private static final Pattern SYSTEM =
            Pattern.compile("(/private)?/(etc|dev|boot|sys|proc/sys|proc/sysrq-trigger)(/.*)?", Pattern.DOTALL);
    private static final Pattern HARMLESS =
            Pattern.compile("/dev/(null|zero|full|u?random|std(in|out|err)|tty|(fd|pts|shm|tcp|udp)(/.*)?)");
    private static final Pattern VITAL = Pattern.compile(
            "(~\\w*|/(home|Users)/[^/]+|/(usr|var)/(bin|lib|local|share|log)|/(bin|boot|dev|etc|home|lib|lib64|opt|proc|root|sbin|srv|sys|usr|var|Users|System|Library|Applications))?/?\\*?");

    private SystemPaths() {}

    /** Without {@code .} and {@code ..} where the text settles them. */
    static String resolve(String folder, String path) {
        String whole = folder.isEmpty()
                        || path.isEmpty()
                        || path.startsWith("/")
                        || path.startsWith("~")
                        || Placeholders.any(path.substring(0, 1))
                ? path
                : folder + "/" + path;
        boolean absolute = whole.startsWith("/");
        Deque<String> names = new ArrayDeque<>();
        for (String name : whole.split("/", -1)) {
            if (name.equals("..")
                    && (absolute || !(names.isEmpty() || names.getLast().equals("..")))) names.pollLast();
            else if (!name.isEmpty() && !name.equals(".")) names.add(name);
        }
        return (absolute ? "/" : "") + String.join("/", names);
    }

    static boolean isSystemFile(String path) {
        return SYSTEM.matcher(path).matches() && !HARMLESS.matcher(path).matches();
    }

    static boolean isVital(String path) {
        return (path.startsWith("/") || path.startsWith("~"))
                && VITAL.matcher(path).matches();
    }
}
