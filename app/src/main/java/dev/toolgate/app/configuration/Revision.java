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

    /** Must come first in its transaction, all of whose reads then see this revision. It waits for no writer. */
    long freeze() {
        jdbc.sql("set transaction isolation level repeatable read").update();
        return jdbc.sql("select revision from configuration_revision")
                .query(Long.class)
                .single();
    }

    long raise() {
        return jdbc.sql("update configuration_revision set revision = revision + 1 returning revision")
                .query(Long.class)
                .single();
    }
}
