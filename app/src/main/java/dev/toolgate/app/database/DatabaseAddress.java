package dev.toolgate.app.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.launch.StartFailure;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How to connect. The password is in the properties alone, because libraries log the URL. */
record DatabaseAddress(String jdbcUrl, Properties properties) {
    // The password runs to the last '@', since people paste passwords without escaping them.
    private static final Pattern URL_FORM = Pattern.compile(
            "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>(?:(?![?&]\\w+=).)*))?@)?(?<hosts>[^/?@]+)(?:/(?<name>[^?]*))?(?:\\?(?<query>.*))?");

    static DatabaseAddress parse(String url) {
        Matcher parts = URL_FORM.matcher(url.strip());
        if (!parts.matches() || !parts.group("hosts").matches("(?:(?:\\[[^]]+]|[^:,]+)(?::\\d{1,5})?,?)++")) {
            throw new StartFailure(
                    "--database-url must look like postgres://user:password@host:5432/db, or jdbc:postgresql://host/db?user=...");
        }
        Properties properties = new Properties();
        properties.setProperty("ApplicationName", "toolgate");
        properties.setProperty("loginTimeout", "10");
        properties.setProperty("tcpKeepAlive", "true");
        // The server's details of an error quote the row, which may hold a secret.
        properties.setProperty("logServerErrorDetail", "false");
        for (String key : List.of("user", "password")) {
            if (parts.group(key) != null) properties.setProperty(key, decode(parts.group(key)));
        }
        for (String pair : requireNonNullElse(parts.group("query"), "").split("&", -1)) {
            String[] sides = pair.split("=", 2);
            // As the driver reads a JDBC URL, where a plus is a space.
            if (sides.length == 2)
                properties.setProperty(
                        sides[0], decode(url.startsWith("jdbc:") ? sides[1].replace('+', ' ') : sides[1]));
        }
        return new DatabaseAddress(
                "jdbc:postgresql://" + parts.group("hosts") + "/" + requireNonNullElse(parts.group("name"), ""),
                properties);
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
