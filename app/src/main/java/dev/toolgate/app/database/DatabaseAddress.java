package dev.toolgate.app.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.launch.StartFailure;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.PGProperty;
import org.postgresql.ssl.DefaultJavaSSLFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How to connect. The password is in the properties alone, because libraries log the URL. */
record DatabaseAddress(String jdbcUrl, Properties properties) {
    // The password runs to the last '@', since people paste passwords without escaping them.
    private static final Pattern URL_FORM = Pattern.compile(
            "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>(?:(?![?&]\\w+=).)*))?@)?(?<hosts>[^/?@]*)(?:/(?<name>[^?]*))?(?:\\?(?<query>.*))?");

    private static final Logger LOG = LoggerFactory.getLogger(DatabaseAddress.class);

    /** libpq's names for the driver's settings. */
    private static final Map<String, String> DRIVER_NAMES = Map.of(
            "application_name", "ApplicationName",
            "connect_timeout", "connectTimeout",
            "channel_binding", "channelBinding",
            "gssencmode", "gssEncMode",
            "sslnegotiation", "sslNegotiation",
            "require_auth", "requireAuth");

    static DatabaseAddress parse(String url) {
        Matcher parts = URL_FORM.matcher(url.strip());
        if (!parts.matches() || !parts.group("hosts").matches("(?:(?:\\[[^]]+]|[^:,]+)(?::\\d{1,5})?,?)*+"))
            throw malformed();
        Map<String, String> given = new LinkedHashMap<>();
        for (String key : List.of("user", "password")) {
            if (parts.group(key) != null) given.put(key, decode(parts.group(key)));
        }
        for (String pair : requireNonNullElse(parts.group("query"), "").split("&", -1)) {
            String[] sides = pair.split("=", 2);
            // As the driver reads a JDBC URL, where a plus is a space.
            if (sides.length == 2)
                given.put(sides[0], decode(url.startsWith("jdbc:") ? sides[1].replace('+', ' ') : sides[1]));
        }
        String hosts = requireNonNullElse(given.remove("host"), parts.group("hosts"));
        if (decode(hosts).matches("[/@].*"))
            throw new StartFailure(
                    "--database-url names a Unix socket as its host, and Toolgate connects by TCP alone. Write host=localhost.");
        if (hosts.isEmpty()) throw malformed();
        String port = given.remove("port");
        String name = given.containsKey("dbname")
                ? URLEncoder.encode(given.remove("dbname"), UTF_8)
                : requireNonNullElse(parts.group("name"), "");
        return new DatabaseAddress(
                "jdbc:postgresql://"
                        + (port == null
                                ? hosts
                                : hosts.replaceAll("(?::\\d+)?(?=,|$)(?<=[^,])", "")
                                        .replaceAll("([^,]+)", "$1:" + Matcher.quoteReplacement(port)))
                        + "/" + name,
                forDriver(given));
    }

    private static StartFailure malformed() {
        return new StartFailure(
                "--database-url must look like postgres://user:password@host:5432/db, or jdbc:postgresql://host/db?user=...");
    }

    private static Properties forDriver(Map<String, String> given) {
        Properties properties = new Properties();
        properties.setProperty("ApplicationName", "toolgate");
        properties.setProperty("loginTimeout", "10");
        properties.setProperty("tcpKeepAlive", "true");
        // The server's details of an error quote the row, which may hold a secret.
        properties.setProperty("logServerErrorDetail", "false");
        if (given.remove("sslrootcert", "system")) {
            // As in libpq: anyone can get a certificate from a public authority, so the name must be checked too.
            if (!given.computeIfAbsent("sslmode", absent -> "verify-full").equals("verify-full"))
                throw new StartFailure("sslrootcert=system in --database-url needs sslmode=verify-full.");
            properties.setProperty("sslfactory", DefaultJavaSSLFactory.class.getName());
        }
        String wanted = given.remove("target_session_attrs");
        if (wanted != null && !Set.of("any", "read-write", "primary").contains(wanted))
            throw new StartFailure(
                    "Toolgate writes to its database, so target_session_attrs in --database-url must be read-write, primary or any.");
        if (wanted != null) properties.setProperty("targetServerType", wanted.equals("any") ? "any" : "primary");
        given.forEach((key, value) -> {
            String own = DRIVER_NAMES.getOrDefault(key, key);
            if (PGProperty.forName(own) == null)
                LOG.warn(
                        "The parameter '{}' of --database-url is ignored: PostgreSQL's JDBC driver has none of that name.",
                        key.matches("\\w{1,40}") ? key : "...");
            properties.setProperty(own, value);
        });
        return properties;
    }

    /** A percent sign that starts no escape stands for itself. */
    private static String decode(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    /** Connects once, so that a wrong address or password is reported in plain words. */
    DatabaseAddress reached() {
        try {
            connect().close();
            return this;
        } catch (SQLException e) {
            throw new StartFailure("Lost the connection to the database at " + this + ": " + e.getMessage(), e);
        }
    }

    Connection connect() {
        try {
            return DriverManager.getConnection(jdbcUrl, properties);
        } catch (SQLException e) {
            String reason = e.getCause() instanceof UnknownHostException ? "no such host." : e.getMessage();
            throw new StartFailure("Cannot connect to the database at " + this + ": " + reason, e);
        }
    }

    @Override
    public String toString() {
        return jdbcUrl.substring("jdbc:postgresql://".length());
    }
}
