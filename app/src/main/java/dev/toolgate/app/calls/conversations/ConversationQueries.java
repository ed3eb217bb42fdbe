package dev.toolgate.app.calls.conversations;

import dev.toolgate.app.calls.AgentNames;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.launch.Options;
import dev.toolgate.spi.Context;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Reads conversations, always within one tenant. */
@Service
public class ConversationQueries {
    /** Newest first. {@code next} is the {@code before} of the following page, and null on the last. */
    record ConversationPage(
            List<Conversation> data, @Nullable String next) {}

    private final JdbcClient jdbc;
    private final String select;

    ConversationQueries(JdbcClient jdbc, Options options) {
        this.jdbc = jdbc;
        this.select =
                "select id, agent, client, folder, started, last_seen, calls, blocked, input_tokens, output_tokens, masked, "
                        + (options.keepsOpenings() ? "opening" : "'' as opening")
                        + " from conversations where tenant = :tenant ";
    }

    /** A page never ends among conversations that began at one instant, so the time is enough to go on from. */
    ConversationPage page(String tenant, String agent, @Nullable Instant before, int limit) {
        List<Conversation> found = jdbc.sql(select + (agent.isEmpty() ? "" : "and agent in (:agents) ")
                        + "and started < :before order by started desc fetch first " + limit + " rows with ties")
                .param("tenant", StoredText.safe(tenant))
                .param("agents", agent.isEmpty() ? List.of("") : namesOf(tenant, agent))
                .param("before", before == null ? OffsetDateTime.MAX : before.atOffset(ZoneOffset.UTC))
                .query(Conversation.class)
                .list();
        return new ConversationPage(
                found,
                found.size() < limit
                        ? null
                        : found.get(found.size() - 1).started().toString());
    }

    /** Those with this id: one for each agent that has used it, or just that of {@code agent} unless it is empty. */
    public List<Conversation> named(String tenant, String id, String agent) {
        return jdbc.sql(select + "and id = :id and :agent in ('', agent) order by started limit 20")
                .param("tenant", StoredText.safe(tenant))
                .param("id", StoredText.safe(id))
                .param("agent", StoredText.safe(agent))
                .query(Conversation.class)
                .list();
    }

    public Optional<Instant> started(Context from) {
        return named(from.tenant(), from.conversation(), from.agent()).stream()
                .map(Conversation::started)
                .findFirst();
    }

    /** The name itself, and those of the client's versions if it is a client's. */
    private List<String> namesOf(String tenant, String agent) {
        return jdbc.sql(
                        "select :agent union select name from (select distinct name from rollups where tenant = :tenant and span = 3600 and dimension = 'agent' "
                                + "and bucket > now() - interval '90 days' and name like '%/%') versioned where "
                                + AgentNames.sql("name") + " = :agent limit 1000")
                .param("tenant", StoredText.safe(tenant))
                .param("agent", StoredText.safe(agent))
                .query((row, index) -> row.getString(1))
                .list();
    }
}
