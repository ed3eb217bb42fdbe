package dev.toolgate.app.cluster;

import dev.toolgate.app.launch.secrets.SecretBox;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Warns when running nodes have different secret keys. Each holds a shared advisory lock that is named for its key,
 * so a node that has stopped leaves nothing behind to compare with.
 */
@Component
class SecretKeyCheck {
    private static final Logger LOG = LoggerFactory.getLogger(SecretKeyCheck.class);

    private final int mark;
    private boolean differed;

    SecretKeyCheck(SecretBox secrets) {
        this.mark = secrets.keyMark();
    }

    /** On a connection that stays open. */
    void compare(JdbcClient jdbc) {
        jdbc.sql("select pg_advisory_lock_shared(hashtext('secret key'), ?)")
                .param(mark)
                .query()
                .listOfRows();
        boolean differs = jdbc.sql("""
        select count(distinct objid) > 1 from pg_locks
        where locktype = 'advisory' and classid = hashtext('secret key')::oid and objsubid = 2
          and database = (select oid from pg_database where datname = current_database())""").query(Boolean.class).single();
        if (differs && !differed)
            LOG.warn(
                    "Another node of this database has a different secret key, so neither can read the provider keys, MCP headers"
                            + " and webhooks that the other stores. Start every node with the same TOOLGATE_SECRET_KEY.");
        differed = differs;
    }
}
