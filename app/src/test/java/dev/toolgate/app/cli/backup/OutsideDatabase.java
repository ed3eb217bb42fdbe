package dev.toolgate.app.cli.backup;

import com.zaxxer.hikari.HikariDataSource;
import dev.toolgate.app.RunningToolgate;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** An empty outside database, whose user is its owner and no superuser. */
record OutsideDatabase(String name, int port) {
    static OutsideDatabase create() {
        HikariDataSource postgres = RunningToolgate.get().bean(HikariDataSource.class);
        String name = "d" + UUID.randomUUID().toString().replace("-", "");
        JdbcClient.create(postgres).sql("create user " + name + " password 'p'").update();
        JdbcClient.create(postgres)
                .sql("create database " + name + " owner " + name)
                .update();
        return new OutsideDatabase(
                name,
                URI.create(postgres.getJdbcUrl().substring("jdbc:".length())).getPort());
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:%d/%s?user=%2$s&password=p&sslmode=disable".formatted(port, name);
    }

    DataSource source() {
        return new DriverManagerDataSource(url());
    }

    JdbcClient jdbc() {
        return JdbcClient.create(source());
    }

    /** For a subcommand or a start on this database and that data folder. */
    Map<String, String> with(Path folder) {
        return Map.of("TOOLGATE_DATABASE_URL", url(), "TOOLGATE_DATA_DIR", folder.toString());
    }
}
