package dev.toolgate.app.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.launch.secrets.SecretBox;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The table of servers. Headers are sealed for the address that they were given for. */
@Component
class ServerRows {
    /** The headers are null where they were stored under another secret key. */
    record Row(
            UUID id, McpServerSettings settings, @Nullable Map<String, String> headers) {
        @Override
        public String toString() {
            return settings.toString();
        }
    }

    private final JdbcClient jdbc;
    private final SecretBox secrets;

    ServerRows(JdbcClient jdbc, SecretBox secrets) {
        this.jdbc = jdbc;
        this.secrets = secrets;
    }

    List<Row> all() {
        return jdbc.sql("select * from mcp_servers order by name")
                .query((row, i) -> read(row))
                .list();
    }

    Optional<Row> find(String name) {
        return jdbc.sql("select * from mcp_servers where name = ?")
                .param(StoredText.safe(name))
                .query((row, i) -> read(row))
                .optional();
    }

    /** Settings without headers leave the stored ones. */
    void put(UUID id, McpServerSettings settings) {
        jdbc.sql(
                        "insert into mcp_servers (id, name, settings) values (?, ?, ?::jsonb) on conflict (id) do update set settings = excluded.settings")
                .params(id, settings.name(), McpServerFormat.write(settings).toString())
                .update();
        Map<String, String> headers = settings.headers();
        if (headers == null) return;
        jdbc.sql("update mcp_servers set sealed_headers = ? where id = ?")
                .param(secrets.sealHeaders(headers, purpose(settings)))
                .param(id)
                .update();
    }

    void delete(UUID id) {
        jdbc.sql("delete from mcp_servers where id = ?").param(id).update();
    }

    private Row read(ResultSet row) throws SQLException {
        McpServerSettings settings =
                McpServerFormat.parse(row.getString("settings").getBytes(UTF_8));
        return new Row(
                row.getObject("id", UUID.class),
                settings,
                secrets.openHeaders(row.getBytes("sealed_headers"), purpose(settings)));
    }

    private static String purpose(McpServerSettings settings) {
        return "mcp server " + settings.url();
    }
}
