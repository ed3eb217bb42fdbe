package dev.toolgate.transport;

import java.util.regex.Pattern;

/** Tells this machine's own names by their text, with no look-up. */
public final class Loopback {
    private static final Pattern NAME =
            Pattern.compile("(?i)(?:localhost|127\\.\\d+\\.\\d+\\.\\d+|\\[::1])(?::\\d+)?|::1");

    /** Nearly every request names the same host, and the pattern is slow beside a comparison. */
    private static volatile String lastMatched = "localhost";

    private Loopback() {}

    /** Takes a host, with or without a port. */
    public static boolean names(String host) {
        if (host.equals(lastMatched)) return true;
        if (!NAME.matcher(host).matches()) return false;
        lastMatched = host;
        return true;
    }
}
