package dev.toolgate.app.approvals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.calls.ShownArguments;
import dev.toolgate.app.calls.StoredText;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.launch.secrets.SecretBox;
import dev.toolgate.json.Json;
import dev.toolgate.spi.ApprovalStore;
import dev.toolgate.spi.Context;
import dev.toolgate.transport.Endpoint;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.*;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.web.server.ResponseStatusException;

/** Announces new entries of a tenant's inbox, as Slack's incoming webhooks take them. Its URL is a secret. */
@Service
class Webhook implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final int MAX_URL = 2000;
    private static final int TIMEOUT_SECONDS = 10;

    /** The failure is that of the last message, if it was not delivered. */
    record Status(boolean configured, @Nullable String failure) {}

    private final JdbcClient jdbc;
    private final SecretBox box;
    private final AuditLog audit;
    private final @Nullable URI dashboard;
    private final ExecutorService sender = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(ApprovalRows.MAX_UNDECIDED),
            task -> new Thread(task, "approval-webhook"),
            (task, pool) -> LOG.warn("The approvals webhook is behind, so a message was dropped"));

    Webhook(JdbcClient jdbc, SecretBox box, AuditLog audit, Options options) {
        this.audit = audit;
        this.dashboard = options.serving().adminPublicUrl();
        this.jdbc = jdbc;
        this.box = box;
    }

    Status status(String tenant) {
        return jdbc.sql("select true as configured, failure from approval_webhooks where tenant = ?")
                .param(tenant)
                .query(Status.class)
                .optional()
                .orElse(new Status(false, null));
    }

    /** Without --admin-public-url, messages link to the address by which the present request reached the dashboard. */
    Status set(String tenant, String url) {
        if (!isUsable(url.strip()))
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "The webhook needs a whole http or https URL, without a user name.");
        String inbox = org.springframework.web.servlet.support.ServletUriComponentsBuilder.fromCurrentContextPath()
                .path("/ui/approvals")
                .toUriString();
        jdbc.sql("""
                insert into approval_webhooks (tenant, sealed_url, inbox_url) values (?, ?, ?) on conflict (tenant)
                do update set sealed_url = excluded.sealed_url, inbox_url = excluded.inbox_url, failure = null""")
                .params(tenant, box.seal(url.strip(), purpose(tenant)), inbox)
                .update();
        audit.changed(tenant, "Set the webhook.");
        return status(tenant);
    }

    void remove(String tenant) {
        if (jdbc.sql("delete from approval_webhooks where tenant = ?")
                        .param(tenant)
                        .update()
                > 0) audit.changed(tenant, "Removed the webhook.");
    }

    Status test(String tenant) {
        send(
                tenant,
                "This is a test from Toolgate. Calls that need approval will be announced here.",
                "|Open the inbox");
        return status(tenant);
    }

    /** Returns at once. Arguments stay in the inbox, behind its login. */
    void announce(Context from, Map<UUID, ApprovalStore.Asked> fresh) {
        Map.Entry<UUID, ApprovalStore.Asked> first = fresh.entrySet().iterator().next();
        String text = "Toolgate: the agent " + quoted(from.agent()) + (from.verified() ? "" : " (unverified)")
                + " needs approval to call "
                + quoted(first.getValue().call().tool().name())
                + (fresh.size() > 1 ? " and " + (fresh.size() - 1) + " more" : "") + ", in the tenant " + from.tenant()
                + ".";
        sender.execute(() -> {
            try {
                send(
                        from.tenant(),
                        text,
                        "/" + first.getKey() + "?_tenant=" + URLEncoder.encode(from.tenant(), UTF_8)
                                + "|Open the approval");
            } catch (RuntimeException e) {
                LOG.warn(
                        "The approvals webhook could not be read: {}",
                        e.getClass().getSimpleName());
            }
        });
    }

    /** In a code span, which the name cannot end, Slack makes no link or mention of it. */
    private static String quoted(String name) {
        return "`" + ShownArguments.visible(StoredText.cut(name, 100)).replaceAll("[`\\s]", " ") + "`";
    }

    /** @param link what follows the inbox's address in Slack's link: the rest of the address, a bar, and the words */
    private void send(String tenant, String text, String link) {
        for (var row : jdbc.sql("select sealed_url, inbox_url from approval_webhooks where tenant = ?")
                .param(tenant)
                .query()
                .listOfRows()) {
            String url = box.open((byte[]) requireNonNull(row.get("sealed_url")), purpose(tenant));
            Object inbox = dashboard == null ? row.get("inbox_url") : dashboard + "/ui/approvals";
            String failure = url == null
                    ? "The URL was stored under another secret key. Enter it again."
                    : post(url, escaped(text) + " <" + inbox + link + ">");
            if (failure != null) LOG.warn("The approvals webhook of tenant {} failed. {}", tenant, failure);
            jdbc.sql("update approval_webhooks set failure = ? where tenant = ?")
                    .param(failure)
                    .param(tenant)
                    .update();
        }
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    /**
     * Null if it was delivered, or else why not, in words that hold nothing of the URL. This is the JDK's older client,
     * because the newer one takes no host with an underscore.
     */
    private static @Nullable String post(String url, String text) {
        try {
            HttpURLConnection connection =
                    (HttpURLConnection) URI.create(url).toURL().openConnection();
            CompletableFuture<Void> overdue = CompletableFuture.runAsync(
                    connection::disconnect, CompletableFuture.delayedExecutor(2L * TIMEOUT_SECONDS, TimeUnit.SECONDS));
            try {
                connection.setConnectTimeout(TIMEOUT_SECONDS * 1000);
                connection.setReadTimeout(TIMEOUT_SECONDS * 1000);
                connection.setInstanceFollowRedirects(false);
                connection.setRequestProperty("Content-Type", "application/json");
                connection.setDoOutput(true);
                byte[] body = Json.bytes(Json.object().put("text", text).put("unfurl_links", false));
                connection.getOutputStream().write(body);
                int status = connection.getResponseCode();
                return status / 100 == 2 ? null : "It answered with status " + status + ".";
            } finally {
                overdue.cancel(false);
                connection.disconnect();
            }
        } catch (SocketTimeoutException e) {
            return "It did not answer within " + TIMEOUT_SECONDS + " seconds.";
        } catch (IOException e) {
            return "It cannot be reached (" + e.getClass().getSimpleName() + ").";
        }
    }

    private static boolean isUsable(String url) {
        try {
            URI uri = new URI(url);
            return url.length() <= MAX_URL
                    && Endpoint.find(uri) != null
                    && !uri.getRawAuthority().contains("@");
        } catch (URISyntaxException e) {
            return false;
        }
    }

    private static String purpose(String tenant) {
        return "approval-webhook/" + tenant;
    }

    @Override
    public void close() {
        sender.shutdownNow();
    }
}
