package dev.toolgate.guard.path;

/** Matches one name of a path against {@code *}, {@code ?} and {@code [a-z]}, in time that no pattern can blow up. */
final class NameGlob {
    private static final int LONGEST = 1000;

    private NameGlob() {}

    static boolean isPattern(String name) {
        return name.indexOf('*') >= 0 || name.indexOf('?') >= 0 || name.indexOf('[') >= 0;
    }

    static boolean matches(String glob, String name, boolean anyCase) {
        int star = -1;
        int resume = 0;
        int at = 0;
        for (int i = 0; i < name.length(); ) {
            if (at < glob.length() && glob.charAt(at) == '*') {
                star = ++at;
                resume = i;
                continue;
            }
            int next = at < glob.length() ? one(glob, at, name.charAt(i), anyCase) : -1;
            if (next >= 0) {
                at = next;
                i++;
            } else if (star < 0 || glob.length() > LONGEST) return false;
            else {
                at = star;
                i = ++resume;
            }
        }
        while (at < glob.length() && glob.charAt(at) == '*') at++;
        return at == glob.length();
    }

    /** Where the glob goes on if what stands at {@code at} takes the character; otherwise -1. */
    private static int one(String glob, int at, char c, boolean anyCase) {
        char wanted = glob.charAt(at);
        int end = wanted == '[' ? glob.indexOf(']', at + 2) : -1;
        if (end > 0) {
            boolean negated = glob.charAt(at + 1) == '!' || glob.charAt(at + 1) == '^';
            boolean found = false;
            for (int i = at + (negated ? 2 : 1); i < end; i++) {
                boolean range = i + 2 < end && glob.charAt(i + 1) == '-';
                found |= c >= glob.charAt(i) && c <= glob.charAt(range ? i + 2 : i);
                if (range) i += 2;
            }
            return found != negated ? end + 1 : -1;
        }
        if (wanted == '\\' && at + 1 < glob.length()) return glob.charAt(at + 1) == c ? at + 2 : -1;
        return wanted == '?' || wanted == c || (anyCase && Character.toLowerCase(wanted) == Character.toLowerCase(c))
                ? at + 1
                : -1;
    }
}
