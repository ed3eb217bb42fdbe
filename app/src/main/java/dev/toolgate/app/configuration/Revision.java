package dev.toolgate.app.configuration;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The configuration's revision number, whose row is also the writers' lock across all nodes. */
@Component
class Revision {
    private final JdbcClient jdbc;

    Revision(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Waits for other writers, and keeps them out until the caller's transaction ends. */
    long lock() {
        return jdbc.sql("select revision from configuration_revision for update")
                .query(Long.class)
                .single();
    }

    long raise() {
        return jdbc.sql("update configuration_revision set revision = revision + 1 returning revision")
                .query(Long.class)
                .single();
    }
}
