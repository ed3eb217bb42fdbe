package dev.toolgate.app.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.document.McpServerFormat;
import dev.toolgate.app.document.McpServerSettings;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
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

    private final McpServerRepository repository;
    private final SecretBox secrets;

    private final JdbcClient jdbc;

    ServerRows(McpServerRepository repository, SecretBox secrets, JdbcClient jdbc) {
        this.jdbc = jdbc;
        this.repository = repository;
        this.secrets = secrets;
    }

    List<Row> all() {
        return repository.findAll(Sort.by("name")).stream().map(this::read).toList();
    }

    Optional<Row> find(String name) {
        return repository.findByName(StoredText.safe(name)).map(this::read);
    }

    /** The tools that an operator has accepted in a form that says that they only read. */
    List<String> acceptedAsReadOnly(Row server) {
        return jdbc
                .sql("select pinned from mcp_tools where server_id = ? and accepted")
                .param(server.id())
                .query((row, index) -> requireNonNull(Json.tryRead(row.getString(1))))
                .list()
                .stream()
                .filter(ToolForm::saysReadOnly)
                .map(form -> Json.text(form, "name"))
                .toList();
    }

    /** Settings without headers leave the stored ones. */
    void put(UUID id, McpServerSettings settings) {
        McpServerEntity row = repository.findById(id).orElseGet(McpServerEntity::new);
        row.id = id;
        row.name = settings.name();
        row.settings = McpServerFormat.write(settings).toString();
        if (settings.headers() != null) row.sealedHeaders = secrets.sealHeaders(settings.headers(), purpose(settings));
        repository.save(row);
    }

    /** At once, since another row may take its name. */
    void delete(UUID id) {
        repository.deleteById(id);
        repository.flush();
    }

    private Row read(McpServerEntity row) {
        McpServerSettings settings = McpServerFormat.parse(row.settings.getBytes(UTF_8));
        return new Row(row.id, settings, secrets.openHeaders(row.sealedHeaders, purpose(settings)));
    }

    private static String purpose(McpServerSettings settings) {
        return "mcp server " + settings.url();
    }
}
