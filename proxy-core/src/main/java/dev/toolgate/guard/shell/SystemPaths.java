package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** Paths as a command writes them, and those that it must not write to or delete, judged by their text. */
final class SystemPaths {
    private static final Pattern SYSTEM = Pattern.compile(
            "((/private)?/(etc|dev|boot|sys|proc/sys|proc/sysrq-trigger)|(?i:[a-z]:/windows(?!/temp/)|hklm:))(/.*)?",
            Pattern.DOTALL);
    private static final Pattern HARMLESS =
            Pattern.compile("/dev/(null|zero|full|u?random|std(in|out|err)|tty|(fd|pts|shm|tcp|udp)(/.*)?)");
    private static final Pattern VITAL = Pattern.compile(
            "(~\\w*(/\\.\\.)*|/(home|Users)/[^/]+|/(usr|var)/(bin|lib|local|share|log)|/(bin|boot|dev|etc|home|lib|lib64|opt|proc|root|sbin|srv|sys|usr|var|Users|System|Library|Applications)|(?i:[a-z]:(/(users(/[^/]+)?|windows|program files))?))?/?\\*?");

    private SystemPaths() {}

    /** From a folder that is itself resolved, and without {@code .} and {@code ..} where the text settles them. */
    static String resolve(String folder, String path) {
        if (path.isEmpty()) return "";
        String whole = isAnchored(path) ? path : folder + "/" + path;
        if (isResolved(whole)) return whole;
        if (whole.startsWith(Placeholders.TEMP))
            whole = Regex.matches(whole.substring(1), "/\\*?") ? "/*" : "/tmp/" + whole.substring(1);
        String[] parts = whole.split("/", -1);
        boolean rooted = parts[0].isEmpty() || hasDrive(whole);
        Deque<String> names = new ArrayDeque<>();
        for (int i = 1; i < parts.length; i++) {
            if (parts[i].equals("..")
                    && (rooted || !(names.isEmpty() || names.getLast().equals("..")))) names.pollLast();
            else if (!parts[i].isEmpty() && !parts[i].equals(".")) names.add(parts[i]);
        }
        return names.isEmpty() && !rooted ? parts[0] : parts[0] + "/" + String.join("/", names);
    }

    private static boolean isResolved(String path) {
        return !path.contains("/.")
                && !path.contains("//")
                && !path.endsWith("/")
                && !path.startsWith(Placeholders.TEMP)
                && !hasDrive(path);
    }

    private static boolean isAnchored(String path) {
        return path.startsWith("/") || path.startsWith("~") || Placeholders.any(path.substring(0, 1)) || hasDrive(path);
    }

    static boolean hasDrive(String path) {
        return (path.length() > 1 && path.charAt(1) == ':' && Character.isLetter(path.charAt(0)))
                || path.regionMatches(true, 0, "hklm:", 0, 5);
    }

    static String baseName(String path) {
        int end = path.length();
        while (end > 1 && path.charAt(end - 1) == '/') end--;
        return path.substring(path.lastIndexOf('/', end - 1) + 1, end);
    }

    static boolean isSystemFile(String path) {
        return isAbsolute(path)
                && SYSTEM.matcher(path).matches()
                && !HARMLESS.matcher(path).matches();
    }

    static boolean isStream(String path) {
        return path.startsWith("/dev/")
                && !path.startsWith("/dev/shm")
                && HARMLESS.matcher(path).matches();
    }

    static boolean isVital(String path) {
        return (isAbsolute(path) || path.startsWith("~")) && VITAL.matcher(path).matches();
    }

    private static boolean isAbsolute(String path) {
        return path.startsWith("/") || hasDrive(path);
    }
}
