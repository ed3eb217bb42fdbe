package dev.toolgate.guard.shell;

import dev.toolgate.guard.Regex;
import dev.toolgate.guard.path.PathUse;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The host in a URL or an address, as the programs that take one would read it. */
public final class Hosts {
    private static final Pattern SCHEME =
            Pattern.compile("^(?:[A-Za-z][\\w+.-]*+:[/\\\\]{2,}+|(?i:https?):[/\\\\]?|//)");
    private static final Pattern REMOTE = Pattern.compile("(?:[^/@:]++@)?(\\[[^]]++]|[^/:@]{2,}+):.*", Pattern.DOTALL);

    private Hosts() {}

    /** Two where programs differ on whether a backslash ends the host. A URL may lack its scheme. */
    public static List<String> ofUrl(String url) {
        String rest =
                SCHEME.matcher(Regex.replaceAll(url.strip(), "[\\t\\r\\n]", "")).replaceFirst("");
        return Stream.of("[/?#]", "[/?#\\\\]")
                .map(ends -> named(rest.split(ends, 2)[0]))
                .filter(host -> !host.isEmpty())
                .distinct()
                .toList();
    }

    public static boolean isUrl(String text) {
        return text.contains("://") && SCHEME.matcher(text).find();
    }

    /** The host of {@code user@host:path}; null for a local path. */
    static @Nullable String ofRemote(String path) {
        if (isUrl(path)) return ofUrl(path).stream().findFirst().orElse(null);
        Matcher remote = REMOTE.matcher(path);
        return remote.matches() ? named(remote.group(1)) : null;
    }

    private static String named(String authority) {
        String host = authority.substring(authority.lastIndexOf('@') + 1);
        if (host.startsWith("[")) return Regex.replaceAll(host, "^\\[|].*", "").toLowerCase(Locale.ROOT);
        host = host.split(":", 2)[0];
        if (host.contains("{") || host.contains("%")) return PathUse.UNKNOWN;
        try {
            return java.net
                    .IDN
                    .toASCII(host, java.net.IDN.ALLOW_UNASSIGNED)
                    .toLowerCase(Locale.ROOT)
                    .replaceFirst("\\.$", "");
        } catch (IllegalArgumentException e) {
            return PathUse.UNKNOWN;
        }
    }
}
