package dev.toolgate.app.approvals;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolgate.app.audit.AuditLog;
import dev.toolgate.app.events.ShownArguments;
import dev.toolgate.app.events.StoredText;
import dev.toolgate.app.launch.Options;
import dev.toolgate.app.secrets.SecretBox;
import dev.toolgate.event.ApprovalStore;
import dev.toolgate.event.Context;
import dev.toolgate.json.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.*;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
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
    private final Supplier<HttpClient> http =
            org.springframework.util.function.SingletonSupplier.of(HttpClient::newHttpClient);
    private final ExecutorService sender = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(Claims.MAX_UNDECIDED),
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
        send(tenant, "This is a test from Toolgate. Calls that need approval will be announced here.");
        return status(tenant);
    }

    /** Returns at once. Arguments stay in the inbox, behind its login. */
    void announce(Context from, List<ApprovalStore.Asked> fresh) {
        String text = "Toolgate: the agent " + quoted(from.agent()) + (from.verified() ? "" : " (unverified)")
                + " needs approval to call " + quoted(fresh.get(0).call().tool().name())
                + (fresh.size() > 1 ? " and " + (fresh.size() - 1) + " more" : "") + ", in the tenant " + from.tenant()
                + ".";
        sender.execute(() -> {
            try {
                send(from.tenant(), text);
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

    private void send(String tenant, String text) {
        for (var row : jdbc.sql("select sealed_url, inbox_url from approval_webhooks where tenant = ?")
                .param(tenant)
                .query()
                .listOfRows()) {
            String url = box.open((byte[]) requireNonNull(row.get("sealed_url")), purpose(tenant));
            Object inbox = dashboard == null ? row.get("inbox_url") : dashboard + "/ui/approvals";
            String failure = url == null
                    ? "The URL was stored under another secret key. Enter it again."
                    : post(url, escaped(text) + " <" + inbox + "|Open the inbox>");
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

    /** Null if it was delivered, or else why not, in words that hold nothing of the URL. */
    private @Nullable String post(String url, String text) {
        var reply = http.get()
                .sendAsync(
                        HttpRequest.newBuilder(URI.create(url))
                                .version(HttpClient.Version.HTTP_1_1)
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.bytes(
                                        Json.object().put("text", text).put("unfurl_links", false))))
                                .build(),
                        HttpResponse.BodyHandlers.discarding());
        try {
            int status = reply.get(TIMEOUT_SECONDS, TimeUnit.SECONDS).statusCode();
            return status / 100 == 2 ? null : "It answered with status " + status + ".";
        } catch (ExecutionException e) {
            return "It cannot be reached ("
                    + requireNonNullElse(e.getCause(), e).getClass().getSimpleName() + ").";
        } catch (TimeoutException e) {
            return "It did not answer within " + TIMEOUT_SECONDS + " seconds.";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return "Toolgate stopped before it answered.";
        } finally {
            reply.cancel(true);
        }
    }

    private static boolean isUsable(String url) {
        try {
            URI uri = HttpRequest.newBuilder(URI.create(url)).build().uri();
            return url.length() <= MAX_URL && uri.getUserInfo() == null && uri.getPort() <= 65535;
        } catch (IllegalArgumentException e) {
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
